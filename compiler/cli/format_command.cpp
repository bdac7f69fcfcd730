#include <algorithm>

#include "compiler/cli/console.h"
#include "compiler/cli/output_file.h"
#include "compiler/present/output/table.h"
#include "compiler/source/format/format.h"
#include "compiler/source/syntax/parse.h"

namespace camc::cli {
namespace {

solve::Status formatFile(const std::string& path, bool onlyCheck) {
  Input input = readInput(path);
  Sources sources;
  Diagnostics diagnostics;
  FileId file = syntax::addSource(sources, input.name, input.bytes.view, SourceOrigin::User, diagnostics);
  std::optional<std::string> text = format::formatSource(sources, file, diagnostics);
  printDiagnostics(diagnostics, sources);
  if (!text) return solve::Status::Wrong;
  bool changes = *text != input.bytes.view;
  if (onlyCheck && changes) print(output::printable(input.name) + "\n");
  if (!onlyCheck && (changes || path == "-")) writeFile(path, *text);
  return onlyCheck && changes ? solve::Status::CheckFails : solve::Status::Ok;
}

}  // namespace

int runFormat(const Invocation& invocation) {
  int worst = 0;
  for (const std::string& path : invocation.files) {
    try {
      worst = std::max(worst, static_cast<int>(formatFile(path, invocation.check)));
    } catch (const Refusal& refusal) {
      worst = refuse(refusal.diagnostic, false);
    }
  }
  return worst;
}

}  // namespace camc::cli
