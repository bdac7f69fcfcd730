#include "runtime/tables/body.h"

#include <fmt/core.h>

#include <algorithm>

#include "runtime/tables/ending.h"
#include "runtime/tables/header_rows.h"

namespace camc::tables {
namespace {

constexpr std::size_t mostHeaderLabels = 8;  // many rows may have to be compared with these
constexpr std::string_view startsOfCommentsAndRules = "#/-=";

Cells withoutEmptyEnd(Cells cells) {
  while (cells.size() > 1 && cells.back().empty()) cells.pop_back();
  return cells;
}

// Loggers put the time or a count into the lines above a repeated header.
bool equalButForDigits(std::string_view one, std::string_view other) {
  const auto words = [](std::string_view text) {
    std::string kept(text);
    std::erase_if(kept, isDigit);
    return kept;
  };
  return words(one) == words(other);
}

bool isHashOrLineEnd(char c) { return c == '#' || endsLine(c); }

}  // namespace

TableFault RowFault::numbered(const Text& text) const {
  return {fmt::format("row {} {}", text.rowAt(at), cause), hint};
}

RowFault totalTakenForData(const Text& text, const char* row, std::string_view label) {
  return {row, fmt::format("looks like a total or a note, not data: it is labelled {}", quotation(text.decode(label))),
          "delete the row, or start it with # to leave it out; if it is data, put a number in place of the label"};
}

Body::Body(const Text& text, const Layout& layout)
    : text_(text), layout_(layout), start_(text.startOfRow(layout.firstRow)) {
  startsOnlyData_.fill(!layout.startsWithNumbers);
  for (const unsigned char first : startsOfCommentsAndRules) startsOnlyData_[first] = false;
  if (layout.headerRow == 0) return;
  const char* header = text.startOfRow(layout.headerRow);
  Cells cells;
  for (const char* at = text.begin(); at < start_;) {
    const char* next = pastLineEnd(splitRow(at, start_, layout.delimiter, cells).at, start_);
    if (!isBlankOrRule(cells)) (next <= header ? aboveHeader_ : fromHeader_).push_back(withoutEmptyEnd(cells));
    at = next;
  }
  if (!fromHeader_.empty()) headerLabels_.push_back(fromHeader_[0][0]);
  for (auto row = aboveHeader_.rbegin(); row != aboveHeader_.rend() && headerLabels_.size() < mostHeaderLabels; ++row) {
    headerLabels_.push_back(row->front());
  }
  for (const std::string_view label : headerLabels_) {
    if (!label.empty()) startsOnlyData_[static_cast<unsigned char>(label[0])] = false;
  }
}

bool Body::isNameOfItem(std::string_view cell) const {
  return startsOfCommentsAndRules.find(cell[0]) == std::string_view::npos &&
         std::ranges::find(headerLabels_, cell) == headerLabels_.end();
}

BodyRow Body::classify() const {
  if (isComment()) return {BodyRow::Kind::Skipped, nextLine(row_.begin(), text_.end())};
  BodyRow row{BodyRow::Kind::Data, pastLineEnd(row_.data() + row_.size(), text_.end())};
  const bool emptyCell = layout_.width == 1 && row_ == "\"\"";
  if (isBlankOrRule(cells_) && !emptyCell) return {BodyRow::Kind::Skipped, row.next};
  if (const char* next = pastRepeatedHeader()) return {BodyRow::Kind::Skipped, next};
  if (!cells_[0].empty() && !isDigit(cells_[0][0]) && kindAt(0) == CellKind::Text) {
    if (isRemark()) return {BodyRow::Kind::Remark, row.next};
    row.label = labelOfRow();
  }
  checkQuotes(row);
  if (!row.fault) row.fault = faultOfWidth();
  return row;
}

bool Body::hasOnlyFirstCell() const {
  return std::all_of(cells_.begin() + 1, cells_.end(), [](std::string_view cell) { return cell.empty(); });
}

CellKind Body::kindAt(std::size_t index) const { return kindOf(text_.decode(cell(index))); }

bool Body::isComment() const {
  if (layout_.hashNumbers && row_.size() > 1 && isDigit(row_[1])) return false;
  if (commentMarkOf(row_) == 0) return false;
  return !isFormulaError(text_.decode(cells_[0])) && !startsWithOverflow(cells_, layout_.delimiter) &&
         !isHiddenNumber();
}

// In a file of one column, `########` may be a rule or a number too wide for its column. Between two numbers it is
// taken for the second.
bool Body::isHiddenNumber() const {
  if (layout_.width > 1 || !isOverflow(row_)) return false;
  const char* before = row_.data();
  while (before > start_ && isHashOrLineEnd(before[-1])) --before;
  const char* lineBefore = before;
  while (lineBefore > start_ && !endsLine(lineBefore[-1])) --lineBefore;
  if (kindOf(text_.decode({lineBefore, before})) != CellKind::Number) return false;
  const char* after = std::find_if_not(row_.begin(), text_.end(), isHashOrLineEnd);
  return after != text_.end() && endsLine(after[-1]) &&
         kindOf(text_.decode({after, std::find_if(after, text_.end(), endsLine)})) == CellKind::Number;
}

// Some loggers write their header again at each flush. If that starts at this row, returns where the data go on. The
// names and units must be the same as before, or the rows are left to be refused.
const char* Body::pastRepeatedHeader() const {
  if (fromHeader_.empty()) return nullptr;
  const auto isLikeRowAbove = [&](const Cells& cells) {
    if (cells[0].empty() || isDigit(cells[0][0])) return std::ranges::count(aboveHeader_, cells) > 0;
    const bool givesUnits = namesUnitSetting(text_.decode(cells[0]));
    return std::ranges::any_of(aboveHeader_, [&](const Cells& first) {
      return givesUnits ? first == cells : equalButForDigits(first[0], cells[0]);
    });
  };
  Cells cells;
  std::size_t above = 0, matched = 0;
  for (const char* at = row_.data(); at != text_.end();) {
    const char* next = pastLineEnd(splitRow(at, text_.end(), layout_.delimiter, cells).at, text_.end());
    cells = withoutEmptyEnd(std::move(cells));
    if (cells == fromHeader_[matched]) {
      if (++matched == fromHeader_.size()) return next;
    } else if (!isBlankOrRule(cells) && (matched > 0 || ++above > aboveHeader_.size() || !isLikeRowAbove(cells))) {
      return matched > 0 ? at : nullptr;
    }
    at = next;
  }
  return matched > 0 ? text_.end() : nullptr;
}

// Whether the row is like "End of data". Words that fill every column are bad cells instead.
bool Body::isRemark() const {
  const bool isPaddedSentence = layout_.startsWithNumbers && layout_.width > 1 && hasOnlyFirstCell() &&
                                cells_[0].find(' ') != std::string_view::npos;
  if (cells_.size() == layout_.width) return isPaddedSentence;
  for (std::size_t i = 1; i < cells_.size(); ++i) {
    if (kindAt(i) == CellKind::Number) return false;
  }
  return true;
}

Label Body::labelOfRow() const {
  // A label with a digit is a part number among plain ones.
  if (!layout_.startsWithNumbers || layout_.sideColumns > 0 || std::ranges::any_of(cells_[0], isDigit)) {
    return Label::None;
  }
  const std::string label = text_.decode(cells_[0]);
  if (namesSummary(label) || namesSetting(label) || label.ends_with(':')) return Label::NotData;
  for (std::size_t i = 1; i < layout_.width; ++i) {
    if (layout_.alwaysNumbers[i] && kindAt(i) != CellKind::Number) return Label::NotData;
  }
  // Above the first sample, a labelled row is a setting unless it stands alone under the header.
  if (row_.data() == start_ && (layout_.headerRow == 0 || layout_.labelledRowsAtTop > 1)) return Label::NotData;
  return layout_.startsWithCodes ? Label::None : Label::Doubtful;
}

// A quoted cell may have several lines. But two stray quotes, such as ditto marks, make one by accident, and it then
// swallows rows of data.
void Body::checkQuotes(BodyRow& row) const {
  const auto isNumber = [&](std::string_view piece) { return kindOf(text_.decode(piece)) == CellKind::Number; };
  Cells inner;
  for (const std::string_view cell : cells_) {
    const char* end = cell.data() + cell.size();
    std::size_t likeRows = 0;
    for (const char* line = nextLine(cell.begin(), end); line != end; line = nextLine(line, end)) {
      splitRow(line, std::find_if(line, end, endsLine), layout_.delimiter, inner);
      if (inner.size() + 1 >= layout_.width && std::ranges::any_of(inner, isNumber)) ++likeRows;
    }
    if (likeRows == 0) continue;
    const bool isDitto = endsLine(cell[0]) || cell[0] == layout_.delimiter || cell.back() == layout_.delimiter;
    if (isDitto || likeRows > 1) {
      row.fault = {row_.begin(), "opens a quote that takes in the rows below", "close the quote, or remove it"};
    } else {
      row.warning = {row_.begin(), "has a quoted cell that goes on in the next line, which is not read as a row",
                     "if that line is a row of its own, close the quote or remove it"};
    }
  }
}

std::optional<RowFault> Body::faultOfWidth() const {
  std::size_t count = cells_.size();
  while (count > layout_.width && cells_[count - 1].empty()) --count;
  if (count == layout_.width || (count < layout_.width && layout_.mayBeShort)) return std::nullopt;
  const char* hint = "give every row one cell for each column, or start this one with # to leave it out";
  if (count > layout_.width && layout_.delimiter == ',') {
    hint = "a comma inside a number splits it in two: put such numbers in quotes, or save with semicolons";
  }
  return RowFault{row_.begin(),
                  fmt::format("has {} cell{}, but {} {}", count, count == 1 ? "" : "s",
                              layout_.headings.empty() ? "the other rows have" : "the header has", layout_.width),
                  hint};
}

}  // namespace camc::tables
