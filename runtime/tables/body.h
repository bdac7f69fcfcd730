// Decides what each row below the header is: data, a remark, or something to pass over, such as a comment or the header
// again. Most rows are told by their first byte. The rest are rare, so they can be examined at leisure.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/tables/layout.h"
#include "runtime/tables/number.h"
#include "runtime/tables/text.h"

namespace camc::tables {

// A fault at a place in the text. Its row number is worked out only if it is reported, since that takes a pass over
// the file.
struct RowFault {
  const char* at = nullptr;
  std::string cause;  // continues "row 4 "
  std::string hint;

  [[nodiscard]] TableFault numbered(const Text& text) const;
};

RowFault totalTakenForData(const Text& text, const char* row, std::string_view label);

// A word in the first cell of a row with numbers, in a table whose other rows start with a number.
enum class Label {
  None,
  Doubtful,  // may name a specimen, or a total
  NotData    // names a total or a setting, or stands where only those do
};

struct BodyRow {
  enum class Kind { Data, Remark, Skipped };

  Kind kind = Kind::Data;
  const char* next = nullptr;
  Label label = Label::None;
  std::optional<RowFault> fault, warning;
};

class Body {
 public:
  Body(const Text& text, const Layout& layout);

  [[nodiscard]] const char* start() const { return start_; }

  // Splits the row at `at`. If it is plainly data, returns the start of the next one; otherwise call classify().
  const char* split(const char* at) {
    const auto [end, spansLines] = splitRow(at, text_.end(), layout_.delimiter, cells_);
    row_ = {at, end};
    const bool plain = cells_.size() == layout_.width && startsAsUsual(cells_[0]) && !spansLines;
    return plain ? pastLineEnd(end, text_.end()) : nullptr;
  }

  // These are of the row that was split last.
  [[nodiscard]] BodyRow classify() const;
  [[nodiscard]] std::string_view text() const { return row_; }
  [[nodiscard]] std::string_view cell(std::size_t index) const { return index < cells_.size() ? cells_[index] : ""; }
  [[nodiscard]] bool hasOnlyFirstCell() const;

  [[nodiscard]] bool startsAsUsual(std::string_view cell) const {
    if (cell.empty()) return false;
    const char first = cell[0];
    if (isDigit(first) || ((first == '-' || first == '+' || first == '.') && isDigit(cell.back()))) return true;
    return startsOnlyData_[static_cast<unsigned char>(first)] || (!layout_.startsWithNumbers && isNameOfItem(cell));
  }

 private:
  [[nodiscard]] bool isNameOfItem(std::string_view cell) const;
  [[nodiscard]] CellKind kindAt(std::size_t index) const;
  [[nodiscard]] bool isComment() const;
  [[nodiscard]] bool isHiddenNumber() const;
  [[nodiscard]] const char* pastRepeatedHeader() const;
  [[nodiscard]] bool isRemark() const;
  [[nodiscard]] Label labelOfRow() const;
  void checkQuotes(BodyRow& row) const;
  [[nodiscard]] std::optional<RowFault> faultOfWidth() const;

  const Text& text_;
  const Layout& layout_;
  const char* start_;
  std::vector<Cells> aboveHeader_, fromHeader_;  // the rows before the data, as the file has them
  Cells headerLabels_;                           // the first cells of the last few of those
  // Where data rows start with words: the first bytes that no comment, rule or row of the header has.
  std::array<bool, 256> startsOnlyData_{};
  std::string_view row_;
  Cells cells_;
};

}  // namespace camc::tables
