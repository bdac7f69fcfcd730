#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <filesystem>

#include "compiler/cli/console.h"
#include "compiler/cli/output_file.h"
#include "compiler/present/report/document.h"
#include "compiler/present/report/html.h"
#include "compiler/present/report/markdown.h"

namespace camc::cli {
namespace {

std::string endingOf(const std::string& path) {
  std::string ending = std::filesystem::path(path).extension().string();
  std::ranges::transform(ending, ending.begin(), [](unsigned char letter) { return std::tolower(letter); });
  return ending;
}

// Any other name gets HTML, which Word or a reader of PDF would call a broken file.
void warnOfOtherFormat(const std::string& output, Diagnostics& diagnostics) {
  const std::string ending = endingOf(output);
  if (ending != ".pdf" && ending != ".docx") return;
  diagnostics.push_back(
      warning("report-format", {}, fmt::format("`{}` will hold HTML, since camc writes only HTML and Markdown", output))
          .hint(ending == ".pdf" ? "write `-o report.html`, and print that from a browser"
                                 : "write `-o report.md`, and run `pandoc report.md -o report.docx`"));
}

void writeMarkdown(const std::filesystem::path& path, const report::Document& document, const model::Model& model) {
  const report::Markdown markdown = report::asMarkdown(document, path.stem().string());
  auto pathOf = [&](const report::Markdown::Picture& picture) { return (path.parent_path() / picture.name).string(); };
  for (const report::Markdown::Picture& picture : markdown.pictures) protectInputs(pathOf(picture), model);
  OutputFile text(path.string());
  text.write(markdown.text);
  for (const report::Markdown::Picture& picture : markdown.pictures) writeFile(pathOf(picture), picture.svg);
  text.commit();
}

}  // namespace

int runReport(const Invocation& invocation) {
  const Input input = readInput(invocation.files.front(), invocation.readFile);
  const report::Request request{input.bytes.view, optionsOf(invocation), invocation.run, invocation.brief};
  solve::Calculation calculation =
      solve::compile(input.name, input.bytes.view, optionsOf(invocation, {.plots = true, .working = true}));
  protectInputs(invocation.output, calculation.model);
  solve::solve(calculation, invocation.run);
  Diagnostics diagnostics = calculation.diagnostics;
  if (calculation.solution) warnOfOtherFormat(invocation.output, diagnostics);
  printDiagnostics(diagnostics, *calculation.sources);
  if (!calculation.solution) return static_cast<int>(calculation.status());

  const report::Document document = report::compose(calculation, request);
  finishFilesOnInterrupt();
  if (const std::string ending = endingOf(invocation.output); ending == ".md" || ending == ".markdown") {
    writeMarkdown(invocation.output, document, calculation.model);
  } else {
    writeFile(invocation.output, report::asHtml(document));
  }
  return static_cast<int>(calculation.status());
}

}  // namespace camc::cli
