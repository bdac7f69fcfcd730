// Any bytes, taken as a design. Besides not crashing, the front end must keep the promises that `insist` states.
#include <cstdint>
#include <cstdlib>
#include <iostream>

#include "compiler/elaborate/elaborate.h"
#include "compiler/source/format/format.h"
#include "compiler/source/syntax/parse.h"

namespace camc {
namespace {

void insist(bool holds, const char* promise) {
  if (holds) return;
  std::cerr << "broken promise: " << promise << '\n';
  std::abort();
}

bool isInside(Span span, const Sources& sources) {
  return !span.known() || (span.begin <= span.end && span.end <= sources.file(span.file).text.size());
}

void examine(const Diagnostics& diagnostics, const Sources& sources) {
  for (const Diagnostic& diagnostic : diagnostics) {
    insist(isInside(diagnostic.span, sources), "a diagnostic lies in its file");
    for (const Fix& fix : diagnostic.fixes) insist(isInside(fix.span, sources), "a fix lies in its file");
    insist(render(diagnostic, sources, false).find('\x1b') == std::string::npos, "plain output has no control codes");
  }
}

// The formatter itself throws if it would change the meaning.
void formatTwice(Sources& sources, FileId file) {
  Diagnostics diagnostics;
  const auto once = format::formatSource(sources, file, diagnostics);
  insist(once.has_value(), "what parses can be formatted");
  insist(format::formatSource(sources, sources.add("again.cam", *once), diagnostics) == once,
         "formatting is idempotent");
}

void elaborateWithoutFiles(Sources& sources, FileId file) {
  elaborate::Options options{.plots = true};
  options.readFile = [](const std::string& /*path*/, std::string& why) -> std::optional<tables::Bytes> {
    why = "there are no files";
    return std::nullopt;
  };
  Diagnostics diagnostics;
  elaborate::elaborate(sources, file, options, diagnostics);
  examine(diagnostics, sources);
}

void compile(std::string_view bytes) {
  Sources sources;
  Diagnostics diagnostics;
  const FileId file = syntax::addSource(sources, "fuzz.cam", bytes, SourceOrigin::User, diagnostics);
  syntax::parse(sources, file, diagnostics);
  if (diagnostics.empty()) formatTwice(sources, file);
  syntax::parseUnit(bytes);
  examine(diagnostics, sources);
  elaborateWithoutFiles(sources, file);
}

}  // namespace
}  // namespace camc

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  camc::elaborate::onLargeStack([&] { camc::compile({reinterpret_cast<const char*>(data), size}); });
  return 0;
}
