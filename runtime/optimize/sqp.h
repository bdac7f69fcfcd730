// Sequential quadratic programming on a design. The method expects unknowns and rows of about unit size, and a design
// in SI units has neither, so both are scaled for the point where each run starts.
#pragma once

#include "runtime/nonlinear/dogleg.h"
#include "runtime/optimize/problem.h"

namespace camc::optimize {

// Gives a feasible point if one is reached, and never a worse one than a feasible `start`. Linear scaling uses the
// exact derivatives. Logarithmic scaling makes a design of products of powers convex, as in geometric programming.
Point runSqp(Problem& problem, const Point& start, Scaling scaling);

}  // namespace camc::optimize
