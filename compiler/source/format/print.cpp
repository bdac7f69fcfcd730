#include <algorithm>
#include <span>

#include "compiler/source/diagnostics/unicode.h"
#include "compiler/source/format/layout.h"

namespace camc::format {
namespace {

constexpr std::size_t indentWidth = 2;
constexpr std::size_t commentGap = 2;
constexpr std::size_t pageWidth = 120;

bool endsInComment(const Line& line) { return !line.code.empty() && !line.comment.empty(); }
std::size_t codeWidth(const Line& line) { return line.level * indentWidth + unicode::countCharacters(line.code); }

// The width to pad these lines' code to; 0 if that would push a comment off the page.
std::size_t sharedWidth(std::span<const Line> lines) {
  std::size_t code = 0;
  std::size_t comment = 0;
  for (const Line& line : lines) {
    code = std::max(code, codeWidth(line));
    comment = std::max(comment, unicode::countCharacters(line.comment));
  }
  return code + commentGap + comment <= pageWidth ? code : 0;
}

void append(std::string& text, const Line& line, std::size_t width) {
  text.append(line.level * indentWidth, ' ').append(line.code);
  if (endsInComment(line)) text.append(std::max(width, codeWidth(line)) - codeWidth(line) + commentGap, ' ');
  text.append(line.comment).append(1, '\n');
}

}  // namespace

std::string print(const std::vector<Line>& lines) {
  std::string text;
  for (auto first = lines.begin(); first != lines.end();) {
    const auto end = std::max(std::find_if_not(first, lines.end(), endsInComment), first + 1);
    const std::size_t width = sharedWidth({first, end});
    for (; first != end; ++first) append(text, *first, width);
  }
  return text;
}

}  // namespace camc::format
