#include "compiler/cli/console.h"
#include "compiler/present/explain/explanation.h"
#include "compiler/present/output/json.h"

namespace camc::cli {

int runExplain(const Invocation& invocation) {
  bool json = invocation.format == "json";
  solve::Calculation calculation = compileDesign(invocation, {.working = true});
  solve::solve(calculation, invocation.run);
  printDiagnostics(calculation.diagnostics, *calculation.sources);
  if (!calculation.solution) {
    if (json) print(output::asJson(calculation));
    return static_cast<int>(calculation.status());
  }
  explain::Working working(calculation);
  explain::Chain chain(working);
  std::variant<explain::Target, Diagnostic> target = explain::findTarget(chain, invocation.name);
  if (const Diagnostic* refusal = std::get_if<Diagnostic>(&target)) throw Refusal{*refusal};
  explain::Explanation explanation =
      explain::explain(chain, std::get<explain::Target>(target), invocation.all || json, invocation.run);
  print(json ? explain::asJson(working, explanation, calculation)
             : explain::asText(working, explanation, invocation.all));
  return static_cast<int>(calculation.status());
}

}  // namespace camc::cli
