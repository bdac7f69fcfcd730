#include "compiler/cli/console.h"
#include "compiler/cli/output_file.h"
#include "compiler/present/report/document.h"

namespace camc::cli {

int runReport(const Invocation& invocation) {
  Input input = readInput(invocation.files.front());
  solve::Calculation calculation =
      solve::compile(input.name, input.bytes.view,
                     {.settings = invocation.settings, .plots = true, .working = true, .display = invocation.display});
  protectInputs(invocation.output, calculation.model);
  solve::solve(calculation, invocation.run);
  printDiagnostics(calculation.diagnostics, *calculation.sources);
  if (calculation.solution)
    writeFile(invocation.output, report::asHtml(calculation, input.bytes.view, invocation.settings, invocation.run));
  return static_cast<int>(calculation.status());
}

}  // namespace camc::cli
