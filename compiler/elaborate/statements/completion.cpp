#include "compiler/elaborate/statements/completion.h"

#include <algorithm>

#include "compiler/elaborate/expressions/where_clauses.h"
#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/lookup/placement.h"
#include "compiler/elaborate/statements/checks.h"
#include "compiler/elaborate/statements/equations.h"
#include "compiler/elaborate/statements/objective.h"
#include "compiler/elaborate/statements/picked_rows.h"
#include "compiler/elaborate/statements/plots.h"
#include "compiler/elaborate/statements/shows.h"
#include "compiler/elaborate/statements/sweeps.h"
#include "compiler/elaborate/typing/types.h"

namespace camc::statements {

using namespace state;
using namespace lookup;
using namespace expressions;

namespace {

void completeRow(Context& context, std::multimap<DefinitionId, Row*>::iterator waiting) {
  const Row& row = *waiting->second;
  context.picks.incomplete.erase(waiting);
  completeInstance(context, *row.instance);
  restrictToRow(context, row);
}

void completeMember(Context& context, Member& member) {
  if (member.instance != nullptr) return completeInstance(context, *member.instance);
  if (context.inLibrary(member.name().span) && library::isPrivate(member.name().text)) return;
  context.force(*member.cell);
  if (member.rateCell != nullptr) context.force(*member.rateCell);
  if (member.definition != none && context.model.definitions[member.definition].reported)
    context.model.order.push_back(member.definition);
  if (member.setting && !member.takesSetting()) equateResult(context, member);
  while (context.picks.incomplete.contains(member.definition))
    completeRow(context, context.picks.incomplete.find(member.definition));
}

void completeStatement(Context& context, const Statement& statement, const Scope* scope) {
  Within within(context, {.site = context.inLibrary(statement.span) ? scope->instance->site : statement.span});
  switch (statement.kind) {
    case StatementKind::Require: return addRequire(context, statement, scope);
    case StatementKind::Check: return addCheck(context, statement, scope);
    case StatementKind::Minimize:
    case StatementKind::Maximize: return setObjective(context, statement, scope);
    case StatementKind::Show: return addShow(context, statement, scope);
    case StatementKind::Plot:
      return addPlot(context, statement, scope);
      // These declare a name, belong to another statement, or are handled by the caller.
    case StatementKind::Error:
    case StatementKind::Define:
    case StatementKind::Rate:
    case StatementKind::Random:
    case StatementKind::Input:
    case StatementKind::Where:
    case StatementKind::Use:
    case StatementKind::Unit:
    case StatementKind::Dimension:
    case StatementKind::Function:
    case StatementKind::Native:
    case StatementKind::Kind:
    case StatementKind::Instance:
    case StatementKind::Sweep:
    case StatementKind::Vary:
    case StatementKind::Mark: return;
  }
}

// Results that need an absent input are left out in silence. An instance's first main result is the exception: the
// output says what it lacks, or the designer would wonder where it went.
void noteIfFirstResultIsAbsent(Context& context, Instance& instance) {
  const std::vector<Statement>& body = instance.kind->statement->body;
  auto shows = std::ranges::find(body, StatementKind::Show, &Statement::kind);
  auto defines = std::ranges::find_if(body, [](const Statement& statement) {
    return statement.kind == StatementKind::Define && !library::isPrivate(statement.name().text);
  });
  if (!instance.reported || context.model.instances[instance.id].outer != none ||
      (shows == body.end() && defines == body.end()))
    return;
  auto field = instance.fields.find(shows != body.end() ? shows->items.front().value.name.text : defines->name().text);
  if (field == instance.fields.end() || field->second->isInput()) return;
  const Value value = context.force(*field->second->cell);
  if (value.sort != Sort::Absent || value.instance == nullptr) return;
  model::InstanceInfo& info = context.model.instances[instance.id];
  info.leftOut = field->second->path;
  info.missing = value.instance->path + "." + value.text;
}

void completeKindBody(Context& context, Instance& instance) {
  const std::vector<Statement>& body = instance.kind->statement->body;
  bool choosesMain = std::ranges::count(body, StatementKind::Show, &Statement::kind) > 0;
  for (const Statement& statement : body) {
    auto field = statement.path.empty() ? instance.fields.end() : instance.fields.find(statement.name().text);
    Member* member =
        field != instance.fields.end() && field->second->declared.statement == &statement ? field->second : nullptr;
    if (member != nullptr) completeMember(context, *member);
    if (member != nullptr && member->definition != none && !choosesMain && !member->isInput() &&
        !library::isPrivate(member->name().text)) {
      context.model.definitions[member->definition].main = true;
    }
    if (statement.kind == StatementKind::Dimension && statement.type)
      typing::dimensionOf(context, *statement.type, instance.body);
    for (const syntax::Condition& condition : statement.conditions) guard(context, instance, member, condition);
    completeStatement(context, statement, instance.body);
  }
}

}  // namespace

void completeFile(Context& context, Module& module) {
  for (const Statement& statement : module.file->statements) {
    if (!isInPlace(context, statement, Place::File)) continue;
    if (statement.kind == StatementKind::Sweep) {
      if (&module == &context.symbols.design()) addSweep(context, statement);
      continue;
    }
    completeStatement(context, statement, module.scope);
    for (library::Namespace space :
         {library::Namespace::Values, library::Namespace::Types, library::Namespace::Units}) {
      Declaration* declaration = statement.path.empty() ? nullptr : findOwn(module, space, statement.name().text);
      if (declaration == nullptr || declaration->statement != &statement) continue;
      if (declaration->member != nullptr) completeMember(context, *declaration->member);
      if (declaration->cell != nullptr) context.force(*declaration->cell);
    }
  }
}

void completeInstance(Context& context, Instance& instance) {
  if (!expand(context, instance)) return;
  Within within(context, {.site = instance.site});
  instance.checks.begin = context.model.checks.size();
  instance.guards.begin = context.model.guards.size();
  completeKindBody(context, instance);
  noteIfFirstResultIsAbsent(context, instance);
  for (Member* part : instance.parts) completeMember(context, *part);
  for (const Entry& entry : instance.entries) completeStatement(context, *entry.statement, entry.scope);
  instance.checks.end = context.model.checks.size();
  instance.guards.end = context.model.guards.size();
}

void completePicks(Context& context) {
  while (!context.picks.incomplete.empty()) completeRow(context, context.picks.incomplete.begin());
  restrictToChosen(context);
}

}  // namespace camc::statements
