// Numbers as they are typed: either decimal mark, and thousands grouped by the other mark, a space or an apostrophe.
// Groups must be of three digits, so that nothing else passes for a number.
#pragma once

#include <fast_float/fast_float.h>

#include <cmath>
#include <optional>
#include <string_view>

namespace camc::tables {

enum class Mark : char { Unknown = 0, Point = '.', Comma = ',' };

inline Mark otherThan(Mark mark) { return mark == Mark::Point ? Mark::Comma : Mark::Point; }
inline bool isDigit(char c) { return c >= '0' && c <= '9'; }

struct Number {
  double value = 0;
  Mark mark = Mark::Unknown;  // the decimal mark that it was read with; unknown if it shows none
  bool ambiguous = false;     // like 1,600: the mark may as well group thousands
};

// `cell` is UTF-8. With an unknown mark, the cell's own is taken.
std::optional<Number> readNumber(std::string_view cell, Mark mark);

// For a cell without groups, whose mark is known.
inline bool readPlainNumber(std::string_view cell, Mark mark, double& value) {
  const fast_float::parse_options options(fast_float::chars_format::general, static_cast<char>(mark));
  const char* start = cell.data();
  const char* end = start + cell.size();
  const auto [stop, error] = fast_float::from_chars_advanced(start, end, value, options);
  return error == std::errc() && stop == end && std::isfinite(value) && cell.back() != ',';
}

}  // namespace camc::tables
