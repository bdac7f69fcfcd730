// The cells of some columns, row by row, as the file has them. Catalogues, grids and columns of words are made from
// these. Long columns of numbers are not, since scan.h reads those without keeping their cells.
#pragma once

#include <span>
#include <variant>

#include "runtime/tables/column_reader.h"

namespace camc::tables {

class CellTable {
 public:
  // `indices` are the layout's columns to keep. From then on, a `column` counts among those kept.
  static std::variant<CellTable, TableFault> read(const Text& text, const Layout& layout,
                                                  std::vector<std::size_t> indices);

  [[nodiscard]] std::size_t size() const { return starts_.size(); }
  [[nodiscard]] const std::vector<std::size_t>& rowNumbers() const { return rowNumbers_; }
  [[nodiscard]] const std::vector<TableFault>& warnings() const { return warnings_; }

  // Decoded and trimmed.
  [[nodiscard]] std::string textAt(std::size_t row, std::size_t column) const;

  // The number that each cell starts with, in the rows that `wanted` marks, and NaN in the others.
  [[nodiscard]] std::variant<std::vector<double>, TableFault> numbers(std::size_t column,
                                                                      const std::vector<bool>& wanted, Mark mark) const;

  // A fault that says "row 4 has `x` in column `force`" and then `why`.
  [[nodiscard]] TableFault faultAt(std::size_t row, std::size_t column, std::string_view why, std::string hint) const;

  // Refuses a cell in which a spreadsheet shows an error instead of a value.
  [[nodiscard]] std::optional<TableFault> faultOfFormula(std::size_t row, std::size_t column) const;

 private:
  CellTable(const Text& text, const Layout& layout, std::vector<std::size_t> indices);
  std::optional<RowFault> readRows();

  const Text* text_;
  const Layout* layout_;
  std::vector<std::size_t> indices_;
  std::vector<const char*> starts_;
  std::vector<std::size_t> rowNumbers_;
  std::vector<Cells> columns_;
  std::vector<TableFault> warnings_;
};

}  // namespace camc::tables
