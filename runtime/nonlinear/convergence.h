// Whether equations hold at a point. A formula that cancels large terms, or is very steep, may miss its tolerance at
// every floating-point number. So a row that misses is given a second chance: the unknowns are moved by a few
// roundings, and if the row changes by as much as it misses, no better point exists.
#pragma once

#include "runtime/nonlinear/evaluator.h"

namespace camc::nonlinear {

// The most that each row changes when the unknowns move by a few roundings.
Vector roundingOf(Evaluator& evaluator, const Point& point);

// The rows, of all or of the `suspects`, that miss by more than their tolerance and by more than rounding explains.
std::vector<std::size_t> unmetRows(Evaluator& evaluator, const Point& point);
std::vector<std::size_t> unmetRows(Evaluator& evaluator, const Point& point, std::vector<std::size_t> suspects);

}  // namespace camc::nonlinear
