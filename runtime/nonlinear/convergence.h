// Whether the point where a descent ended is a root of several equations, and whether it is the only one nearby.
#pragma once

#include "runtime/nonlinear/evaluator.h"

namespace camc::nonlinear {

// The rows that miss by more than their tolerance and by more than rounding explains.
std::vector<std::size_t> unmetRows(Evaluator& evaluator, const Point& point);
std::vector<std::size_t> unmetRows(Evaluator& evaluator, const Point& point, std::vector<std::size_t> suspects);

}  // namespace camc::nonlinear
