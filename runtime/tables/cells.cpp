#include "runtime/tables/cells.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <utility>

#include "runtime/tables/number.h"

namespace camc::tables {
namespace {

constexpr std::size_t longestQuotation = 40;

// As a spreadsheet writes a formula that failed: #N/A, #DIV/0!, #NAME?, and their translations.
bool isFormulaError(std::string_view cell) {
  if (!cell.starts_with('#') || cell.size() < 3 || cell.size() > 16) return false;
  if (std::ranges::any_of(cell, [](char c) { return c == ' ' || (c >= 'a' && c <= 'z'); })) return false;
  return cell.ends_with('!') || cell.ends_with('?') || cell.find('/') != std::string_view::npos || cell == "#NV";
}

bool isMissing(std::string_view cell) {
  static constexpr auto words = std::to_array<std::string_view>(
      {"nan",       "-nan", "na",    "n/a",      "nat", "null", "none", "inf", "+inf", "-inf", "infinity",
       "-infinity", "err",  "error", "overload", "-",   "--",   "---",  "–",   "—",    "?",    "н/д"});
  return isFormulaError(cell) || (cell.size() < 10 && std::ranges::count(words, folded(cell)) > 0);
}

}  // namespace

bool isBlankOrRule(const Cells& cells) {
  const auto isDrawn = [](std::string_view cell) {
    return cell.find_first_not_of("-=_+:| ") == std::string_view::npos;
  };
  // A few dashes stand for a missing value.
  const auto isLong = [](std::string_view cell) { return cell.size() > 3; };
  return std::ranges::all_of(cells, &std::string_view::empty) ||
         (std::ranges::all_of(cells, isDrawn) && std::ranges::any_of(cells, isLong));
}

std::size_t commentMarkOf(std::string_view row, std::string_view firstCell) {
  const std::size_t indent = std::min(row.find_first_not_of(" \t"), row.size());
  if (row.substr(indent).starts_with("//")) return indent + 2;
  if (!row.substr(indent).starts_with('#') || isFormulaError(firstCell)) return 0;
  return std::min(row.find_first_not_of('#', indent), row.size());
}

CellKind kindOf(std::string_view cell) {
  if (readNumber(cell, Mark::Unknown)) return CellKind::Number;
  const std::string text = tidied(cell);
  if (text.empty()) return CellKind::Empty;
  if (isMissing(text)) return CellKind::Missing;
  const std::size_t first = text.find_first_not_of("+-.,<>~");
  return first != std::string::npos && isDigit(text[first]) ? CellKind::NumberLike : CellKind::Text;
}

std::string tidied(std::string_view cell) {
  std::string text;
  bool spaced = false;
  while (!cell.empty()) {
    utf8proc_int32_t character = 0;
    const auto length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(cell.data()),
                                         static_cast<utf8proc_ssize_t>(cell.size()), &character);
    const utf8proc_category_t category = length > 0 ? utf8proc_category(character) : UTF8PROC_CATEGORY_CF;
    if (category == UTF8PROC_CATEGORY_ZS || category == UTF8PROC_CATEGORY_CC) {
      spaced = !text.empty();
    } else if (category != UTF8PROC_CATEGORY_CF) {
      if (std::exchange(spaced, false)) text += ' ';
      text += cell.substr(0, length);
    }
    cell.remove_prefix(cell.starts_with("\"\"") ? 2 : std::max<utf8proc_ssize_t>(length, 1));
  }
  return text;
}

std::string folded(std::string_view cell) {
  std::string text = tidied(cell);
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> normal(
      utf8proc_NFKC_Casefold(reinterpret_cast<const utf8proc_uint8_t*>(text.c_str())), std::free);
  if (normal) text = reinterpret_cast<const char*>(normal.get());
  for (const std::string_view apostrophe : {"’", "ʼ"}) {
    for (std::size_t at = 0; (at = text.find(apostrophe, at)) != std::string::npos;)
      text.replace(at, apostrophe.size(), "'");
  }
  return text;
}

std::string quotation(std::string_view cell) {
  // Tidying drops a character that the cut leaves incomplete.
  return '`' + tidied(cell.substr(0, longestQuotation)) + (cell.size() > longestQuotation ? "…`" : "`");
}

}  // namespace camc::tables
