// Detects two faults that occur only at the end of a file: a total under the data, and a last row that the logger did
// not finish writing. Both hold valid numbers, so reading the cells alone would not reveal them.
#pragma once

#include <optional>
#include <span>

#include "runtime/tables/column_reader.h"

namespace camc::tables {

// `rows` are the starts of the last few data rows, in order.
std::optional<Refusal> faultOfEnding(const Text& text, const Layout& layout, std::span<const char* const> rows,
                                     std::size_t column);

Refusal labelledRow(const Text& text, std::string_view row);

}  // namespace camc::tables
