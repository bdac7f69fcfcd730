// The first rows of a file, split with one delimiter. They show which rows are data and how wide those are, and give a
// score by which delimiters are compared.
#pragma once

#include <string_view>
#include <vector>

#include "runtime/tables/cells.h"
#include "runtime/tables/table.h"

namespace camc::tables {

struct Row {
  std::size_t number = 0;  // its line in the file, from 1
  std::size_t next = 0;    // the line after it
  std::string_view text;   // without a comment's mark
  bool comment = false;
  Cells cells;
  std::vector<CellKind> kinds;

  [[nodiscard]] std::size_t filledWidth() const;  // without the empty cells at its end, but at least 1
  [[nodiscard]] bool has(CellKind kind) const;
  [[nodiscard]] std::string_view cell(std::size_t index) const { return index < cells.size() ? cells[index] : ""; }
};

class Rows {
 public:
  // Rows before `firstRow` are left out. With `unitsInCells`, a number that is followed by a unit counts as a number.
  Rows(std::string_view head, char delimiter, std::size_t firstRow, const IsUnit* unitsInCells);

  [[nodiscard]] const std::vector<Row>& all() const { return rows_; }
  [[nodiscard]] char delimiter() const { return delimiter_; }
  // Whether rows such as "#12,4500" outnumber the others, so that `#` numbers things instead of starting comments.
  [[nodiscard]] bool hashNumbers() const { return hashNumbers_; }

  // Whether data rows start with a number or a date, so that a row which starts with a word is something else.
  [[nodiscard]] bool startWithNumbers() const { return startWithNumbers_; }
  [[nodiscard]] bool isData(const Row& row) const;
  [[nodiscard]] bool isSentence(const Row& row) const;  // "Rig 4, run 17", where blanks divide the cells

  // Of the data rows. Zero if there are none, or if the delimiter cuts none.
  [[nodiscard]] std::size_t usualWidth() const { return usualWidth_; }
  [[nodiscard]] std::size_t greatestWidth() const { return greatestWidth_; }

  // The weight of the data rows, to compare delimiters by.
  [[nodiscard]] std::size_t score(bool mayBeShort) const;

 private:
  void split(std::string_view head, std::size_t firstRow);
  [[nodiscard]] CellKind classify(std::string_view cell) const;
  void measure();

  char delimiter_;
  const IsUnit* unitsInCells_;
  bool hashNumbers_;
  std::vector<Row> rows_;
  bool startWithNumbers_ = true;
  std::size_t usualWidth_ = 0, greatestWidth_ = 0;
};

}  // namespace camc::tables
