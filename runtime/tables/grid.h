// Reads a table of two variables: x down the first column, y along the first row, and a value at each crossing.
//
// The first row is numbers, so it cannot be found as a header of words is. It is the first row that has a number over
// every column of values. Units may follow the numbers, or stand in the corner, as in `depth [mm] \ load [kN]`.
#pragma once

#include "runtime/tables/layout.h"
#include "runtime/tables/number.h"
#include "runtime/tables/text.h"

namespace camc::tables {

// Tries each of the layouts that fit the file, for their delimiters.
std::variant<Grid, TableFault> readGrid(const Text& text, std::span<const Layout> layouts, Mark mark,
                                        const IsUnit& isUnit);

}  // namespace camc::tables
