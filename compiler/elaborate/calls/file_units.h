// Decides the unit of a table's numbers, from what the file says and what the call's `unit` says.
//
// A symbol in the file is certain, so `unit` must agree with its dimension. Words and suggestions are less so, and give
// way to `unit` with a warning. A suggestion alone never gives a unit: a design that takes such a column for plain
// numbers, and scales it itself, must keep its result.
#pragma once

#include "compiler/elaborate/calls/table_file.h"

namespace camc::calls {

struct UnitQuestion {
  std::string heading;
  tables::FileUnit inFile;
  std::string asked;  // the call's `unit`, or empty
  Span span;
};

// Nothing after an error.
std::optional<typing::ResolvedUnit> unitOfNumbers(state::Context& context, const TableFile& file,
                                                  const UnitQuestion& question);

// The file's unit, if it has this dimension in any of its meanings: `lb` may be a force, and `g` an acceleration.
std::optional<typing::ResolvedUnit> readAs(const TableFile& file, const tables::FileUnit& unit,
                                           model::DimensionId dimension);

}  // namespace camc::calls
