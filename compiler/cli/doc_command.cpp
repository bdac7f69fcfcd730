#include "compiler/cli/console.h"
#include "compiler/present/reference/pages.h"

namespace camc::cli {
namespace {

void printPage(const std::variant<reference::Page, Diagnostic>& found, bool markdown) {
  if (const Diagnostic* unknown = std::get_if<Diagnostic>(&found)) throw Refusal{*unknown};
  print((markdown ? reference::asMarkdown : reference::asText)(std::get<reference::Page>(found)));
}

// A design with mistakes is still described, as far as it can be read.
int describeDesign(const Invocation& invocation, bool markdown) {
  const solve::Calculation design = compileDesign(invocation);
  const bool wrong = design.status() == solve::Status::Wrong;
  if (wrong) printDiagnostics(design.diagnostics, *design.sources);
  const reference::Catalogue catalogue = reference::readCatalogue(design.model, *design.sources);
  printPage(invocation.name.empty() ? reference::designPage(catalogue, markdown)
                                    : reference::lookUp(catalogue, invocation.name),
            markdown);
  return wrong ? static_cast<int>(solve::Status::Wrong) : 0;
}

}  // namespace

int runDoc(const Invocation& invocation) {
  const bool markdown = invocation.format == "markdown";
  const std::string first = invocation.files.empty() ? "" : invocation.files.front();
  if (first == "-" || first.ends_with(".cam") || !invocation.name.empty()) return describeDesign(invocation, markdown);
  const reference::Catalogue catalogue = reference::readCatalogue();
  printPage(!first.empty() ? reference::lookUp(catalogue, first)
            : markdown     ? reference::manualPage(catalogue)
                           : reference::indexPage(catalogue),
            markdown);
  return 0;
}

}  // namespace camc::cli
