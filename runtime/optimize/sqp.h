// One run of NLopt's SLSQP, on unknowns and rows that are scaled for the point where it starts.
#pragma once

#include "runtime/nonlinear/dogleg.h"
#include "runtime/optimize/problem.h"

namespace camc::optimize {

// A feasible point if one is reached, and never a worse one than a feasible `start`. The plain form uses the exact
// derivatives. In the logarithmic one, a design made of products of powers is convex, whatever its units.
Point runSqp(Problem& problem, const Point& start, Scaling scaling);

}  // namespace camc::optimize
