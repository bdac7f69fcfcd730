#include "compiler/cli/console.h"
#include "compiler/present/reference/pages.h"

namespace camc::cli {

int runDoc(const Invocation& invocation) {
  const reference::Catalogue catalogue = reference::readCatalogue();
  const bool markdown = invocation.format == "markdown";
  std::variant<reference::Page, Diagnostic> found = !invocation.name.empty()
                                                        ? reference::lookUp(catalogue, invocation.name)
                                                    : markdown ? reference::manualPage(catalogue)
                                                               : reference::indexPage(catalogue);
  if (const Diagnostic* unknown = std::get_if<Diagnostic>(&found)) throw Refusal{*unknown};
  print((markdown ? reference::asMarkdown : reference::asText)(std::get<reference::Page>(found)));
  return 0;
}

}  // namespace camc::cli
