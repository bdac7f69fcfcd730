// Classifies cells and rows (number, text, missing value, comment), and normalises their text for comparing and
// quoting.
#pragma once

#include <string>
#include <string_view>

#include "runtime/tables/split.h"

namespace camc::tables {

// Whether every cell is empty, or a line drawn with dashes or the like.
bool isBlankOrRule(const Cells& cells);

// The length of the `#` or `//` that makes a row a comment, with its indent; 0 if it is none.
std::size_t commentMarkOf(std::string_view row, std::string_view firstCell);

enum class CellKind {
  Empty,
  Number,
  Missing,     // NaN, #N/A and the like
  NumberLike,  // starts like a number but is none: a date, a time, or a mistyped number
  Text
};

// These take UTF-8.
CellKind kindOf(std::string_view cell);
std::string tidied(std::string_view cell);     // single spaces, and no control characters
std::string folded(std::string_view cell);     // tidied, and without the differences of case and of Unicode spelling
std::string quotation(std::string_view cell);  // for a message

}  // namespace camc::tables
