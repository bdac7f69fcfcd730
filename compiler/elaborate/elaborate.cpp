#include "compiler/elaborate/elaborate.h"

#include <algorithm>

#include "compiler/elaborate/calls/correlations.h"
#include "compiler/elaborate/calls/functions.h"
#include "compiler/elaborate/evaluate.h"
#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/lookup/files.h"
#include "compiler/elaborate/state/trial.h"
#include "compiler/elaborate/statements/choices.h"
#include "compiler/elaborate/statements/completion.h"
#include "compiler/elaborate/statements/definitions.h"
#include "compiler/elaborate/statements/settings.h"
#include "compiler/elaborate/statements/unknowns.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/model/faults.h"
#include "compiler/model/table_watch.h"

namespace camc::elaborate {

using namespace state;

namespace {

// Functions and kinds are checked where they are used. The user's that are not used get a trial.
void tryUnused(Context& context) {
  Trial trial(context);
  // By position, since trying a kind declares its functions.
  for (std::size_t i = 0; i < context.symbols.userDeclarations().size(); ++i) {
    Declaration& declaration = *context.symbols.userDeclarations()[i];
    if (declaration.used) continue;
    Within within(context, {.site = declaration.statement->name().span});
    if (declaration.statement->kind == StatementKind::Function) calls::tryFunction(context, declaration);
    if (declaration.statement->kind == StatementKind::Kind)
      statements::completeInstance(context, lookup::newStandIn(context, declaration));
    context.runDeferred();
  }
  calls::checkCorrelations(context);
}

void build(Context& context, FileId design) {
  lookup::loadModules(context, design);
  typing::settleDisplay(context);
  statements::routeSettings(context);
  std::span<const Statement> readByProbe = statements::routeProbe(context);
  calls::listCorrelations(context);
  const std::vector<Module*>& files = context.symbols.files();
  for (auto file = files.rbegin(); file != files.rend(); ++file) statements::completeFile(context, **file);
  statements::completePicks(context);
  for (const Statement& statement : readByProbe) statements::requireForProbe(context, statement);
  calls::checkCorrelations(context);
  context.runDeferred();
  tryUnused(context);
  statements::sortChoices(context);
  statements::buildQuantities(context);
  statements::checkRanges(context);
  statements::hintAtBareUnknowns(context);
  Diagnostics& diagnostics = context.reporter.unfiltered();
  if (hasErrors(diagnostics)) return;
  for (Diagnostic& fault : model::constantFaults(context.model, context.sources))
    diagnostics.push_back(std::move(fault));
  if (hasErrors(diagnostics)) return;
  for (Diagnostic& off : model::watchTables(context.model, context.builder)) diagnostics.push_back(std::move(off));
}

void buildWithinLimits(Context& context, FileId design) {
  Diagnostics& diagnostics = context.reporter.unfiltered();
  try {
    build(context, design);
  } catch (const FatalError& fatal) {
    diagnostics.push_back(fatal.diagnostic);
  } catch (const graph::GraphTooLarge& large) {
    diagnostics.push_back(model::tooLarge(large.site));
  } catch (const model::ExponentTooLarge&) {
    diagnostics.push_back(error("bad-unit", context.budget.lastPlace(),
                                "a unit here is raised to a power that is too large or too fine"));
  }
}

struct Attempt {
  Model model;
  Diagnostics diagnostics;
  UndecidedUnknowns::ByPath newlyUndecided;  // if there are any, it must be made again
};

Attempt attempt(Sources& sources, FileId design, const Options& options, const Diagnostics& earlier,
                const UndecidedUnknowns::ByPath& undecided) {
  Attempt made{.model = {.withWorking = options.working}, .diagnostics = earlier};
  Context context(sources, options, recursion(), made.model, made.diagnostics, undecided);
  buildWithinLimits(context, design);
  if (!hasErrors(made.diagnostics)) made.newlyUndecided = statements::findUndecided(context);
  return made;
}

}  // namespace

Model elaborate(Sources& sources, FileId design, const Options& options, Diagnostics& diagnostics) {
  UndecidedUnknowns::ByPath undecided;
  Attempt made;
  do {
    undecided.merge(made.newlyUndecided);
    made = attempt(sources, design, options, diagnostics, undecided);
  } while (!made.newlyUndecided.empty());
  auto firstNew = made.diagnostics.begin() + std::ssize(diagnostics);
  std::stable_sort(firstNew, made.diagnostics.end(), [](const Diagnostic& a, const Diagnostic& b) {
    return std::pair(a.span.file, a.span.begin) < std::pair(b.span.file, b.span.begin);
  });
  diagnostics = std::move(made.diagnostics);
  return std::move(made.model);
}

}  // namespace camc::elaborate
