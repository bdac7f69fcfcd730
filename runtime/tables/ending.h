// Detects two faults that occur only at the end of a file: a total under the data, and a last row that the logger did
// not finish writing. Both hold valid numbers, so reading the cells alone would not reveal them.
#pragma once

#include <optional>
#include <span>

#include "runtime/tables/body.h"

namespace camc::tables {

// How many of the last rows are examined: more than a block of totals has.
constexpr std::size_t rowsInEnding = 16;

// A label such as "Total", "Peak" or "Std dev".
bool namesSummary(std::string_view label);

// `rows` are the starts of the last data rows, in order. `values` are the column's numbers, if it has been read as
// numbers.
std::optional<RowFault> faultOfEnding(const Text& text, const Layout& layout, std::span<const char* const> rows,
                                      std::size_t column, std::span<const double> values);

}  // namespace camc::tables
