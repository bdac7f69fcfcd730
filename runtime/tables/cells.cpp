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

// In bytes.
constexpr std::size_t longestQuotation = 40;     // keeps a message on one line
constexpr std::size_t longestMarker = 10;        // of a missing value; folding longer cells would waste time
constexpr std::size_t longestFormulaError = 40;  // twenty Cyrillic or Greek letters
constexpr std::size_t longestQuantity = 64;      // anything longer is a remark

bool hasSmallLetter(std::string_view text) {
  while (!text.empty()) {
    utf8proc_int32_t character = 0;
    const auto length = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                                         static_cast<utf8proc_ssize_t>(text.size()), &character);
    if (length > 0 && utf8proc_category(character) == UTF8PROC_CATEGORY_LL) return true;
    text.remove_prefix(std::max<utf8proc_ssize_t>(length, 1));
  }
  return false;
}

// #N/A, in the languages that spreadsheets translate it into.
bool isNotAvailable(std::string_view cell) {
  static constexpr auto errors =
      std::to_array<std::string_view>({"#NV", "#N/D", "#N/B", "#N/V", "#I/T", "#Н/Д", "#Δ/Υ", "#YOK", "#SAKNAS!",
                                       "#PUUTTUU!", "#HIÁNYZIK", "#N/D!", "#NENÍ_K_DISPOZICI", "#NEDOSTUPNÝ"});
  return cell.starts_with('#') &&
         (cell == "#N/A" || cell.starts_with("#N/A N/A") || std::ranges::count(errors, cell) > 0);
}

bool isWordForGap(std::string_view foldedCell) {
  static constexpr auto words = std::to_array<std::string_view>(
      {"nan", "-nan", "+nan", "na", "n/a", "nat", "null", "none", "-", "--", "---", "–", "—", "?", "н/д"});
  return std::ranges::count(words, foldedCell) > 0;
}

bool isMissing(std::string_view cell) {
  static constexpr auto words =
      std::to_array<std::string_view>({"inf", "+inf", "-inf", "infinity", "-infinity", "err", "error", "overload"});
  if (isFormulaError(cell)) return true;
  if (cell.size() >= longestMarker) return false;
  const std::string word = folded(cell);
  return isWordForGap(word) || std::ranges::count(words, word) > 0;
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

std::size_t commentMarkOf(std::string_view row) {
  const std::size_t indent = std::min(row.find_first_not_of(" \t"), row.size());
  if (row.substr(indent).starts_with("//")) return indent + 2;
  if (!row.substr(indent).starts_with('#')) return 0;
  return std::min(row.find_first_not_of('#', indent), row.size());
}

bool isFormulaError(std::string_view cell) {
  if (!cell.starts_with('#') || cell.size() < 3 || cell.size() > longestFormulaError) return false;
  if (isNotAvailable(cell) || cell == "#GETTING_DATA") return true;
  if (cell.find(' ') != std::string_view::npos || cell[1] == '#' || hasSmallLetter(cell)) return false;
  return cell.ends_with('!') || cell.ends_with('?') || cell.find('/') != std::string_view::npos;
}

bool isOverflow(std::string_view cell) {
  return cell.size() > 2 && cell.find_first_not_of('#') == std::string_view::npos;
}

// Where blanks divide the cells, `### 12 5` is a row that was commented out, and `##### 2 #####` is a title.
bool startsWithOverflow(const Cells& cells, char delimiter) {
  constexpr std::size_t longestCommentMark = 4;
  if (!isOverflow(cells[0])) return false;
  const auto others = std::span(cells).subspan(1);
  const auto isValue = [](std::string_view cell) {
    const CellKind kind = kindOf(cell);
    return kind == CellKind::Number || (kind == CellKind::NumberLike && !isOverflow(cell));
  };
  if (!splitsAtBlanks(delimiter)) {
    return std::ranges::any_of(others, isValue) || (!others.empty() && std::ranges::all_of(others, isOverflow));
  }
  return cells[0].size() > longestCommentMark && !others.empty() && std::ranges::all_of(others, isValue);
}

bool marksGap(std::string_view cell) {
  return isNotAvailable(cell) || (cell.size() < longestMarker && isWordForGap(folded(cell)));
}

CellKind kindOf(std::string_view cell) {
  if (readNumber(cell, Mark::Unknown)) return CellKind::Number;
  const std::string text = tidied(cell);
  if (text.empty()) return CellKind::Empty;
  if (isMissing(text)) return CellKind::Missing;
  if (isOverflow(text)) return CellKind::NumberLike;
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

std::string_view Quantity::numberWithin(std::string_view cell) const {
  std::size_t length = 0;
  for (std::size_t seen = 0; seen < digits && length < cell.size(); ++length) seen += isDigit(cell[length]) ? 1 : 0;
  return cell.substr(0, length);
}

std::optional<Quantity> quantityIn(std::string_view cell) {
  if (cell.size() > longestQuantity) return std::nullopt;
  for (std::size_t end = cell.size(); end > 0; --end) {
    if (!isDigit(cell[end - 1]) || (end < cell.size() && isDigit(cell[end]))) continue;
    const std::string_view number = cell.substr(0, end);
    if (!readNumber(number, Mark::Unknown)) continue;
    std::string unit = tidied(cell.substr(end));
    // These continue a date, a time or a number.
    if (unit.empty() || std::string_view(".,:-/'").find(unit[0]) != std::string_view::npos) return std::nullopt;
    return Quantity{std::move(unit), static_cast<std::size_t>(std::ranges::count_if(number, isDigit))};
  }
  return std::nullopt;
}

}  // namespace camc::tables
