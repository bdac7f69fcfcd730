#include "compiler/source/format/format.h"

#include <algorithm>
#include <stdexcept>

#include "compiler/source/format/layout.h"
#include "compiler/source/syntax/parse.h"
#include "compiler/source/syntax/s_expression.h"
#include "compiler/source/syntax/tokenize.h"

namespace camc::format {
namespace {

std::string meaningOf(const syntax::File& file, const Sources& sources) {
  std::string meaning = syntax::asSExpression(file);
  for (const Span comment : file.comments) meaning.append(1, '\n').append(commentText(sources.text(comment)));
  return meaning;
}

bool hasMeaning(const std::string& text, const std::string& meaning) {
  Sources sources;
  Diagnostics diagnostics;
  const syntax::File file = syntax::parse(sources, sources.add("", text), diagnostics);
  return diagnostics.empty() && meaningOf(file, sources) == meaning;
}

}  // namespace

std::optional<std::string> formatSource(const Sources& sources, FileId file, Diagnostics& diagnostics) {
  const auto isErrorHere = [&](const Diagnostic& each) {
    return each.severity == Severity::Error && each.span.file == file;
  };
  const std::string meaning = meaningOf(syntax::parse(sources, file, diagnostics), sources);
  if (std::ranges::any_of(diagnostics, isErrorHere)) return std::nullopt;

  const std::string& text = sources.file(file).text;
  const Span whole{file, 0, static_cast<std::uint32_t>(text.size())};
  std::string formatted = print(arrange(syntax::tokenize(text, whole, diagnostics)));
  if (formatted != text && !hasMeaning(formatted, meaning)) {
    throw std::logic_error("formatting would change the meaning of " + sources.file(file).name);
  }
  return formatted;
}

}  // namespace camc::format
