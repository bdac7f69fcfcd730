// Classifies cells and rows (number, text, missing value, comment), and normalises their text for comparing and
// quoting.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "runtime/tables/split.h"

namespace camc::tables {

// Whether every cell is empty, or a line drawn with dashes or the like.
bool isBlankOrRule(const Cells& cells);

// The length of the `#` or `//` that a row starts with, including its indent; 0 if it has none. Such a row is a
// comment unless it starts with one of the cells below.
std::size_t commentMarkOf(std::string_view row);

// As a spreadsheet shows a formula that failed: #N/A, #DIV/0!, #NAME?, and their translations. Takes UTF-8.
bool isFormulaError(std::string_view cell);

// `########`, as a spreadsheet shows a date or a number that is too wide for its column.
bool isOverflow(std::string_view cell);
bool startsWithOverflow(const Cells& cells, char delimiter);

// Stands, in the text made from a workbook, for a formula that was saved without its value.
constexpr std::string_view uncalculatedCell = "#UNCALCULATED!";

enum class CellKind {
  Empty,
  Number,
  Missing,     // NaN, #N/A and the like
  NumberLike,  // starts like a number but is none: a date, a time, or a mistyped number
  Text
};

// These take UTF-8.
CellKind kindOf(std::string_view cell);
bool marksGap(std::string_view cell);          // NaN or #N/A, but not an overload or an error, which may hide a peak
std::string tidied(std::string_view cell);     // single spaces, and no control characters
std::string folded(std::string_view cell);     // tidied, and without the differences of case and of Unicode spelling
std::string quotation(std::string_view cell);  // for a message

// A number followed by something that may be its unit, as in "12.5 kN" or "45%".
struct Quantity {
  std::string unit;
  std::size_t digits = 0;

  // The number's part of the cell, which may be in any of the encodings that Text reads in place.
  [[nodiscard]] std::string_view numberWithin(std::string_view cell) const;
};

std::optional<Quantity> quantityIn(std::string_view cell);

}  // namespace camc::tables
