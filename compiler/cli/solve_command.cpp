#include "compiler/cli/console.h"
#include "compiler/present/output/json.h"
#include "compiler/present/output/text.h"
#include "compiler/solve/codegen/head_start.h"

namespace camc::cli {

int runSolve(const Invocation& invocation) {
  const codegen::HeadStart headStart(invocation.run.threads);
  solve::Calculation calculation = compileDesign(invocation);
  solve::solve(calculation, invocation.run);
  printDiagnostics(calculation.diagnostics, *calculation.sources);
  if (invocation.format == "json") {
    print(output::asJson(calculation));
  } else if (calculation.solution) {
    print(output::asText(calculation, invocation.all));
  }
  return static_cast<int>(calculation.status());
}

int runCheck(const Invocation& invocation) {
  solve::Status worst = solve::Status::Ok;
  for (const std::string& file : invocation.files) {
    solve::Calculation calculation;
    try {
      calculation = compileDesign({.files = {file}, .settings = invocation.settings, .display = invocation.display});
      solve::checkStructure(calculation);
    } catch (const Refusal& refusal) {
      calculation.diagnostics = {refusal.diagnostic};
    }
    printDiagnostics(calculation.diagnostics, *calculation.sources);
    if (worst != solve::Status::Wrong && calculation.status() != solve::Status::Ok) worst = calculation.status();
  }
  return static_cast<int>(worst);
}

}  // namespace camc::cli
