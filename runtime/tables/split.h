// Splits rows into cells, at a delimiter or at runs of blanks, with quoting as in CSV.
#pragma once

#include <span>
#include <string_view>
#include <vector>

namespace camc::tables {

// Delimiters besides the characters that stand for themselves.
constexpr char blanks = ' ';       // any run of spaces and tabs
constexpr char wideBlanks = '\1';  // a run of two or more, so that a cell may hold single spaces
constexpr char oneColumn = '\n';

inline bool splitsAtBlanks(char delimiter) { return delimiter == blanks || delimiter == wideBlanks; }
inline bool isBlank(char c) { return c == ' ' || c == '\t'; }

using Cells = std::vector<std::string_view>;

struct RowEnd {
  const char* at;   // a line end, or the end of the text
  bool spansLines;  // as a quoted cell may
};

// Cells come without their quotes and the blanks around them, and there is at least one.
RowEnd splitRow(const char* at, const char* end, char delimiter, Cells& cells);

// Where `text` has a delimiter, a line end or a quote. Rows without quotes can be cut at these without another look at
// their bytes, which is several times as fast as splitRow.
std::span<const char* const> findSeparators(std::string_view text, char delimiter, std::vector<const char*>& room);

inline std::string_view withoutBlanks(const char* from, const char* to) {
  while (from != to && isBlank(*from)) ++from;
  while (from != to && isBlank(to[-1])) --to;
  return {from, to};
}

}  // namespace camc::tables
