// Turns one column's cells into numbers, and works out its decimal mark on the way: the first cell that can be read
// only one way sets it for the rest. A column may end early, as the shorter of two lists does, but may have no gap.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/tables/layout.h"
#include "runtime/tables/short_number.h"
#include "runtime/tables/text.h"

namespace camc::tables {

// A fault, before its row has been counted.
struct Refusal {
  const char* at = nullptr;
  std::string cause;  // continues "row 4 "
  std::string hint;
};

class ColumnReader {
 public:
  ColumnReader(const Text& text, const Layout& layout, std::size_t index, Mark mark);

  [[nodiscard]] std::size_t index() const { return index_; }
  [[nodiscard]] const std::optional<Refusal>& refusal() const { return refusal_; }
  std::vector<double>& values() { return values_; }

  [[gnu::always_inline]] void take(std::string_view cell, const char* row) {
    double value = 0;
    if (routine_ && readQuickly(cell, value) && (mark_ != Mark::Unknown || provesNothing(cell))) {
      values_.push_back(value);
    } else if (!refusal_) {
      takeWithCare(cell, row);
    }
  }

  // A row without numbers, which is harmless if none follow.
  void takeNote(std::string_view note, const char* row);
  void refuse(Refusal refusal);

  // Whether reading on from here would give just what another reader got from the rest of the file.
  [[nodiscard]] bool canAppend(const ColumnReader& rest) const;
  void append(ColumnReader& rest);

  // At the end of the file: refuses the column if its mark is still open, or gives the mark to read it again with, if
  // cells were read with the wrong one.
  std::optional<Mark> settleMark();

 private:
  struct Witness {
    const char* row = nullptr;
    std::string_view cell;
  };

  [[gnu::always_inline]] bool readQuickly(std::string_view cell, double& value) const {
    if (cell.empty()) return false;
    return (cell.data() - text_->begin() >= shortNumberReach && readShortNumber(cell, expected_, value)) ||
           readPlainNumber(cell, expected_, value);
  }

  [[nodiscard]] bool provesNothing(std::string_view plainCell) const;
  void takeWithCare(std::string_view cell, const char* row);
  void takeNumber(const Number& number, Witness witness);
  [[nodiscard]] Refusal whyNoNumber(const std::string& cell, const char* row) const;
  [[nodiscard]] Mark markFromContext() const;
  [[nodiscard]] std::string name() const;
  Witness& twoWays(Mark mark) { return mark == Mark::Comma ? twoWayComma_ : twoWayPoint_; }

  const Text* text_;
  const Layout* layout_;
  std::size_t index_;
  Mark mark_;
  Mark expected_;
  Witness proof_;  // of the mark, unless that was given
  Witness twoWayPoint_, twoWayComma_;
  bool routine_ = true;
  std::optional<Refusal> gap_, refusal_;
  std::vector<double> values_;
};

}  // namespace camc::tables
