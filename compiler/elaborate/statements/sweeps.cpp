#include "compiler/elaborate/statements/sweeps.h"

#include <algorithm>

#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/lookup/placement.h"
#include "compiler/elaborate/state/limits.h"
#include "compiler/elaborate/statements/paths.h"
#include "compiler/elaborate/statements/shows.h"
#include "compiler/elaborate/statements/variations.h"
#include "compiler/elaborate/typing/types.h"

namespace camc::statements {

using namespace state;
using namespace lookup;
using namespace typing;

namespace {

model::Axis activeAxis(Context& context, const Statement& vary, const Scope* scope) {
  variedValue(context, vary, scope);
  const ActiveSweep::Varied* known = context.sweep.find(vary);
  return known != nullptr ? known->axis : model::Axis();
}

// The `vary`s of a sweep that does not run now are checked too, so that their mistakes show at once.
model::Axis checkVary(Context& context, const Statement& vary, const Scope* scope) {
  Variation variation = readVariation(context, vary, scope);
  Member* member = followPath(context, vary.path, scope);
  Value present = member != nullptr ? context.force(*member->cell) : Value();
  if (present.sort == Sort::Number && !present.anyDimension && variation.like.sort == Sort::Number) {
    conform(context, variation.like, {.sort = Sort::Number, .list = true, .dimension = present.dimension},
            {member->path, vary.value->span});
  }
  return variation.axis;
}

void addColumns(Context& context, const Statement& show, const Scope* scope, model::Sweep& sweep) {
  for (const syntax::Item& item : show.items) {
    DefinitionId id = definitionFor(context, item, scope);
    if (id == none) continue;
    const Value& value = context.definitions.valueOf(id);
    if (!value.hasNodes() || value.form == Form::Long) {
      context.fail(
          error("wrong-type", item.value.span, "a sweep shows numbers, conditions and lists of at most 32 of them")
              .hint("reduce a long list with `max`, `sum` or the like"));
    }
    sweep.columns.push_back(id);
  }
}

}  // namespace

void activateSweep(Context& context) {
  Module& design = context.symbols.design();
  for (const Statement& sweep : design.file->statements) {
    const std::optional<std::string>& wanted = context.options.sweep;
    if (sweep.kind != StatementKind::Sweep || !wanted || (!wanted->empty() && sweep.name().text != *wanted)) continue;
    context.sweep.activate(sweep);
    for (const Statement& vary : sweep.body) {
      if (vary.kind == StatementKind::Vary)
        route(context, {.statement = &vary, .scope = design.scope, .overrides = true});
    }
    return;
  }
}

void addSweep(Context& context, const Statement& statement) {
  const Scope* scope = context.symbols.design().scope;
  model::Sweep sweep{statement.name().text, statement.name().span, statement.doc};
  bool active = &statement == context.sweep.statement();
  std::map<std::string, Span> paths;
  double rows = 1;
  for (const Statement& inner : statement.body) {
    Within within(context, {.site = inner.span});
    if (!isInPlace(context, inner, Place::Sweep)) continue;
    if (inner.kind == StatementKind::Vary) {
      auto [first, added] = paths.try_emplace(pathOf(inner), inner.path.back().span);
      if (!added) context.fail(definedTwice(first->first, inner.path.back().span, first->second));
      sweep.axes.push_back(active ? activeAxis(context, inner, scope) : checkVary(context, inner, scope));
      rows *= static_cast<double>(sweep.axes.back().count);
    } else if (inner.kind == StatementKind::Show && active) {
      addColumns(context, inner, scope, sweep);
    } else {
      for (const syntax::Item& item : inner.items) evaluate(context, item.value, scope);
    }
  }
  if (statement.body.empty() ||
      (paths.empty() && std::ranges::count(statement.body, StatementKind::Error, &Statement::kind) == 0)) {
    context.fail(error("bad-sweep", sweep.span, fmt::format("`{}` varies nothing", sweep.name))
                     .hint("add a line such as `vary speed in 200 rpm .. 400 rpm step 10 rpm`"));
  } else if (rows > maxSweepRows) {
    context.fail(error("bad-sweep", sweep.span, fmt::format("`{}` has more than 1e12 rows", sweep.name))
                     .hint("take larger steps"));
  }
  auto first = std::ranges::find(context.model.sweeps, sweep.name, &model::Sweep::name);
  if (first != context.model.sweeps.end()) context.fail(definedTwice(sweep.name, sweep.span, first->span));
  context.model.sweeps.push_back(std::move(sweep));
}

}  // namespace camc::statements
