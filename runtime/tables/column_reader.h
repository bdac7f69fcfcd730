// Turns one column's cells into numbers, and infers its decimal mark on the way. A cell like 1,600 is ambiguous, but
// the first one like 12,5 settles the mark for the whole column. A column may end before the others, as the shorter of
// two lists does, but may have no gap unless the design says what to do with it.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/tables/body.h"
#include "runtime/tables/short_number.h"
#include "runtime/tables/text.h"

namespace camc::tables {

constexpr const char* mendRow = "correct the row, or start it with # to leave it out";

RowFault uncalculatedFormula(const char* row, const std::string& where);

struct WantedColumn {
  std::size_t index = 0;
  std::string cellUnit;  // which must follow every number, unless it is empty
};

class ColumnReader {
 public:
  ColumnReader(const Text& text, const Layout& layout, WantedColumn column, Mark mark, Gaps gaps);

  [[nodiscard]] std::size_t index() const { return index_; }
  [[nodiscard]] const std::optional<RowFault>& fault() const { return fault_; }
  [[nodiscard]] const std::optional<RowFault>& warning() const { return warning_; }
  std::vector<double>& values() { return values_; }

  [[gnu::always_inline]] void take(std::string_view cell, const char* row) {
    double value = 0;
    if (fastPath_ && readQuickly(cell, value) && (mark_ != Mark::Unknown || saysNothingOfMark(cell))) {
      values_.push_back(value);
    } else if (!fault_) {
      takeSlowly(cell, row);
    }
  }

  // A row without numbers, which is harmless if none follow.
  void takeNote(std::string_view note, const char* row);
  void refuse(RowFault fault);
  void warn(const RowFault& warning);

  // Whether `rest`, which read the second half of the file on its own, got what this reader would have got.
  [[nodiscard]] bool canAppend(const ColumnReader& rest) const;
  void append(ColumnReader& rest);

  // Called at the end of the file. Refuses the column if its decimal mark is still ambiguous. If some cells were read
  // with the wrong mark, returns the right one, to read the column again with.
  std::optional<Mark> settleMark();

  // Called last. Fills the gaps that are to be interpolated.
  void fillGaps();

 private:
  struct Example {
    const char* row = nullptr;
    std::string_view cell;
  };

  [[gnu::always_inline]] bool readQuickly(std::string_view cell, double& value) const {
    if (cell.empty()) return false;
    return (cell.data() - text_->begin() >= shortNumberReach && readShortNumber(cell, expected_, value)) ||
           readPlainNumber(cell, expected_, value);
  }

  [[nodiscard]] bool saysNothingOfMark(std::string_view plainCell) const;
  void takeSlowly(std::string_view cell, const char* row);
  void takeGap(std::string_view cell, const char* row);
  void takeNumber(const Number& number, Example example);
  [[nodiscard]] RowFault whyNoNumber(const std::string& cell, const char* row) const;
  [[nodiscard]] Mark markFromContext() const;
  [[nodiscard]] std::string name() const { return layout_->describe(index_); }
  Example& ambiguous(Mark mark) { return mark == Mark::Comma ? ambiguousComma_ : ambiguousPoint_; }

  const Text* text_;
  const Layout* layout_;
  std::size_t index_;
  std::string cellUnit_;
  Gaps gaps_;
  Mark mark_;
  Mark expected_;
  Example proof_;  // the cell that settled the decimal mark, unless the design gave it
  Example ambiguousPoint_, ambiguousComma_;
  bool fastPath_;
  std::optional<RowFault> gap_, fault_, warning_;
  const char* markedGapAtEnd_ = nullptr;  // the row of a NaN that no number is known to follow
  std::size_t markedGapIndex_ = 0;
  std::vector<double> values_;
};

}  // namespace camc::tables
