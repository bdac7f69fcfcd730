#include "compiler/elaborate/elaborate.h"

#include <algorithm>

#include "compiler/elaborate/calls.h"
#include "compiler/elaborate/expressions.h"
#include "compiler/elaborate/instances.h"
#include "compiler/elaborate/modules.h"
#include "compiler/elaborate/names.h"
#include "compiler/elaborate/statements.h"
#include "compiler/elaborate/sweeps.h"
#include "compiler/elaborate/types.h"
#include "compiler/elaborate/unknowns.h"
#include "compiler/model/faults.h"
#include "compiler/source/syntax/parse.h"

namespace camc::elaborate {
namespace {

const syntax::File& parseOption(Context& context, const char* option, const std::string& text) {
  FileId id = syntax::addSource(context.sources, option, text, SourceOrigin::CommandLine, context.diagnostics());
  return *context.model.files.emplace_back(
      std::make_shared<syntax::File>(syntax::parse(context.sources, id, context.diagnostics())));
}

void applySetting(Context& context, const syntax::File& setting) {
  for (const Statement& statement : setting.statements) {
    if (statement.kind == StatementKind::Define || statement.kind == StatementKind::Random) {
      route(context, {.statement = &statement, .scope = designOf(context).scope, .overrides = true});
    } else if (statement.kind != StatementKind::Error) {
      context.fail(error("bad-setting", statement.span, "`--set` takes a name and its new value")
                       .hint("as in `--set 'machine.speed=330 rpm'`"));
    }
  }
  if (setting.statements.empty()) {
    context.fail(error("bad-setting", {}, "`--set` is empty").hint("as in `--set 'machine.speed=330 rpm'`"));
  }
}

// Everything that reaches into an instance from outside must have arrived before any is expanded.
void routeSettings(Context& context) {
  for (Module& module : context.modules) {
    if (module.file == nullptr) continue;
    for (const Statement& statement : module.file->statements) {
      bool sets = statement.path.size() > 1 && statement.kind != StatementKind::Error;
      if (sets || statement.kind == StatementKind::Rate) route(context, {&statement, module.scope});
    }
  }
  for (const std::string& setting : context.options.settings)
    applySetting(context, parseOption(context, "--set", setting));
  activateSweep(context);
}

// Gives the statements that say what the probe needs.
std::span<const Statement> routeProbe(Context& context) {
  if (context.options.probe.empty()) return {};
  const std::vector<Statement>& statements = parseOption(context, "command line", context.options.probe).statements;
  context.probe = &statements.front();
  route(context, {.statement = context.probe, .scope = designOf(context).scope, .overrides = true});
  return std::span(statements).subspan(1);
}

void requireForProbe(Context& context, const Statement& demand) {
  const Scope* scope = designOf(context).scope;
  const Expr& formula = *demand.value;
  Within within(context, {.site = formula.span});
  std::string what = fmt::format("`{}`", context.quote(formula.span));
  Value value = need(context, evaluate(context, formula, scope), scope, formula.span);
  value = expectSingle(context, expectNumber(context, value, formula.span, what), formula.span, what);
  expectDimension(context, value, *dimensionOf(context, *demand.type, scope), formula.span, what);
}

void tryKind(Context& context, Declaration& kind) {
  auto file = std::make_shared<syntax::File>();
  file->statements.push_back({.kind = StatementKind::Instance,
                              .span = kind.statement->span,
                              .head = kind.statement->name(),
                              .path = kind.statement->path});
  context.trialStatements.push_back(file);
  Instance* instance =
      newInstance(context, kind.statement->name().text, {&file->statements.front(), kind.module->scope}, nullptr);
  instance->trial = true;
  instance->reported = false;
  completeInstance(context, *instance);
}

// Functions and kinds are checked where they are used. Those that are not get a trial, which leaves no trace.
void tryUnused(Context& context) {
  Model& model = context.model;
  std::array sizes{model.definitions.size(), model.order.size(),  model.instances.size(), model.variables.size(),
                   model.equations.size(),   model.checks.size(), model.guards.size(),    model.plots.size()};
  context.inTrial = true;
  for (std::size_t i = 0; i < context.declarations.size(); ++i) {
    Declaration& declaration = context.declarations[i];
    if (declaration.used || declaration.module->file == nullptr) continue;
    Within within(context, {.site = declaration.statement->name().span});
    if (declaration.statement->kind == StatementKind::Function) tryFunction(context, declaration);
    if (declaration.statement->kind == StatementKind::Kind) tryKind(context, declaration);
    context.runDeferred();
  }
  model.definitions.resize(sizes[0]);
  model.order.resize(sizes[1]);
  model.instances.resize(sizes[2]);
  model.variables.resize(sizes[3]);
  model.equations.resize(sizes[4]);
  model.checks.resize(sizes[5]);
  model.guards.resize(sizes[6]);
  model.plots.resize(sizes[7]);
}

void buildQuantities(Context& context) {
  for (DefinitionId id = 0; id < context.model.definitions.size(); ++id) {
    Definition& definition = context.model.definitions[id];
    if (!definition.quantity || !context.values[id].inGraph()) continue;
    context.builder.origin = {definition.span, definition.site};
    definition.quantity = quantityOf(context, context.values[id], definition.quantity->unit, definition.shown,
                                     definition.needed && definition.owner == none);
  }
}

// A `?` that nothing gives a dimension is a plain number, which is the likely reason for a mismatch that names it.
void hintAtBareUnknowns(Context& context) {
  for (const Variable& variable : context.model.variables) {
    for (Diagnostic& diagnostic : context.diagnostics()) {
      if (!variable.bare || diagnostic.code != "dimension-mismatch" ||
          diagnostic.message.find("plain number") == std::string::npos)
        continue;
      diagnostic.label(variable.span, "nothing says what this is, so it is a plain number");
      diagnostic.hints = {
          fmt::format("give `{0}` a range, `{0} = ? in 1 mm .. 5 mm`, or a type, `{0}: Length = ?`", variable.path)};
    }
  }
}

void build(Context& context, FileId design) {
  loadModules(context, design);
  routeSettings(context);
  std::span<const Statement> demands = routeProbe(context);
  for (std::size_t i = context.modules.size(); i-- > 1;) completeFile(context, context.modules[i]);
  for (const Statement& demand : demands) requireForProbe(context, demand);
  context.runDeferred();
  tryUnused(context);
  buildQuantities(context);
  checkRanges(context);
  hintAtBareUnknowns(context);
  if (hasErrors(context.diagnostics())) return;
  for (Diagnostic& fault : constantFaults(context.model, context.sources))
    context.diagnostics().push_back(std::move(fault));
}

void buildWithinLimits(Context& context, FileId design) {
  Diagnostics& diagnostics = context.diagnostics();
  try {
    build(context, design);
  } catch (const LimitPassed& limit) {
    diagnostics.push_back(limit.diagnostic);
  } catch (const graph::GraphTooLarge& large) {
    diagnostics.push_back(tooLarge(large.site));
  } catch (const ExponentTooLarge&) {
    diagnostics.push_back(
        error("bad-unit", context.lastPlace, "a unit here is raised to a power that is too large or too fine"));
  }
}

}  // namespace

Model elaborate(Sources& sources, FileId design, const Options& options, Diagnostics& diagnostics) {
  Model model;
  auto firstNew = static_cast<std::ptrdiff_t>(diagnostics.size());
  for (UndecidedUnknowns undecided;;) {
    model = {.withWorking = options.working};
    diagnostics.erase(diagnostics.begin() + firstNew, diagnostics.end());
    Context context(sources, options, model, diagnostics);
    context.undecided = undecided;
    buildWithinLimits(context, design);
    UndecidedUnknowns more = hasErrors(diagnostics) ? UndecidedUnknowns() : findUndecided(context);
    if (more.empty()) break;
    undecided.merge(more);
  }
  std::stable_sort(diagnostics.begin() + firstNew, diagnostics.end(), [](const Diagnostic& a, const Diagnostic& b) {
    return std::pair(a.span.file, a.span.begin) < std::pair(b.span.file, b.span.begin);
  });
  return model;
}

}  // namespace camc::elaborate
