#include "compiler/present/output/table.h"

#include <algorithm>

#include "compiler/source/diagnostics/unicode.h"

namespace camc::output {
namespace {

std::size_t widthOf(std::string_view text) {
  std::size_t width = 0;
  for (std::size_t offset = 0; offset < text.size();) {
    unicode::Character character = unicode::characterAt(text, offset);
    width += static_cast<std::size_t>(unicode::displayWidth(character.code));
    offset += character.size;
  }
  return width;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string shown;
  for (std::size_t offset = 0; offset < text.size();) {
    unicode::Character character = unicode::characterAt(text, offset);
    unicode::append(shown, character.code == '\t'                 ? U' '
                           : unicode::isInvisible(character.code) ? unicode::replacement
                                                                  : character.code);
    offset += character.size;
  }
  return shown;
}

std::string alignColumns(const std::vector<TextRow>& rows) {
  constexpr std::size_t widestColumn = 56;
  std::vector<std::size_t> widths;
  for (const TextRow& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i + 1 < row.size(); ++i) {
      std::size_t width = widthOf(printable(row[i]));
      if (width <= widestColumn) widths[i] = std::max(widths[i], width);
    }
  }
  std::string text;
  for (const TextRow& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      std::string cell = printable(row[i]);
      text += "  " + cell + std::string(widths[i] - std::min(widths[i], widthOf(cell)), ' ');
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

}  // namespace camc::output
