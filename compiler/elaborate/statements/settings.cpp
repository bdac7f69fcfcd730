#include "compiler/elaborate/statements/settings.h"

#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/statements/definitions.h"
#include "compiler/elaborate/statements/paths.h"
#include "compiler/elaborate/statements/sweeps.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/types.h"
#include "compiler/source/syntax/parse.h"

namespace camc::statements {

using namespace state;
using namespace typing;

namespace {

const syntax::File& parseOption(Context& context, const char* option, const std::string& text) {
  FileId id =
      syntax::addSource(context.sources, option, text, SourceOrigin::CommandLine, context.reporter.unfiltered());
  return *context.model.files.emplace_back(
      std::make_shared<syntax::File>(syntax::parse(context.sources, id, context.reporter.unfiltered())));
}

void applySetting(Context& context, const syntax::File& setting) {
  for (const Statement& statement : setting.statements) {
    if (statement.kind == StatementKind::Define || statement.kind == StatementKind::Random) {
      route(context, {.statement = &statement, .scope = context.symbols.design().scope, .overrides = true});
    } else if (statement.kind != StatementKind::Error) {
      context.fail(error("bad-setting", statement.span, "`--set` takes a name and its new value")
                       .hint("as in `--set 'machine.speed=330 rpm'`"));
    }
  }
  if (setting.statements.empty()) {
    context.fail(error("bad-setting", {}, "`--set` is empty").hint("as in `--set 'machine.speed=330 rpm'`"));
  }
}

}  // namespace

void routeSettings(Context& context) {
  for (const Module* module : context.symbols.files()) {
    for (const Statement& statement : module->file->statements) {
      bool sets = statement.path.size() > 1 && statement.kind != StatementKind::Error;
      if (sets || statement.kind == StatementKind::Rate) route(context, {&statement, module->scope});
    }
  }
  for (const std::string& setting : context.options.settings)
    applySetting(context, parseOption(context, "--set", setting));
  activateSweep(context);
}

std::span<const Statement> routeProbe(Context& context) {
  if (context.options.probe.empty()) return {};
  const std::vector<Statement>& statements = parseOption(context, "command line", context.options.probe).statements;
  if (!statements.front().unknown) return statements;
  route(context,
        {.statement = &statements.front(), .scope = context.symbols.design().scope, .overrides = true, .probes = true});
  return std::span(statements).subspan(1);
}

void requireForProbe(Context& context, const Statement& demand) {
  const Scope* scope = context.symbols.design().scope;
  const Expr& formula = *demand.value;
  Within within(context, {.site = formula.span});
  std::string what = fmt::format("`{}`", context.quote(formula.span));
  Value value = evaluate(context, formula, scope);
  if (value.sort == Sort::Absent && demand.name().text == "optional") return;
  value = expectNumber(context, expectPresent(context, value, scope, formula.span), formula.span, what);
  if (demand.type)
    value =
        expectDimension(context, value, *resolveType(context, demand, scope, {}, false).dimension, formula.span, what);
  if (demand.type && !demand.type->list) {
    expectSingle(context, value, formula.span, what);
  } else if (value.usable()) {
    const DefinitionId id = context.definitions.add({.path = "--" + demand.name().text,
                                                     .span = formula.span,
                                                     .site = formula.span,
                                                     .needed = true,
                                                     .shown = true,
                                                     .reported = true});
    context.model.order.push_back(id);
    context.at(formula.span);
    nameValue(context, expressions::asLong(context, value), id, none);
  }
}

}  // namespace camc::statements
