// The search from one start, for a problem whose structure is known: a sum of squares goes to Levenberg-Marquardt, and
// a largest miss, a fit under constraints or any large problem to the interior-point method. Both need smooth formulas,
// and say so if they do not converge. The general search (local_search.h) then takes over, if the problem is not too
// large for it.
#pragma once

#include "runtime/optimize/local_search.h"

namespace camc::optimize {

// The work for one start, unless the caller knows a better measure.
constexpr double structuredWork = 1e10;

// The problem must have a structure. The result is feasible if a feasible point was reached.
LocalResult descendByStructure(Problem& problem, const Point& start, double allowed = structuredWork);

}  // namespace camc::optimize
