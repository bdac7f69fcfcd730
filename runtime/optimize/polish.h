// The last digits of a minimum, by Newton's method along the active constraints. Near a minimum a step of 1e-8 changes
// the objective by less than rounding, so comparing values cannot get closer than that. The gradient still can.
#pragma once

#include "runtime/optimize/problem.h"

namespace camc::optimize {

struct Polished {
  Point point;
  bool stationary = false;  // the first-order conditions hold, or would after a negligible step
};

// `point` must be feasible. The result is too, and is no worse.
Polished polish(Problem& problem, Point point);

// Sets to zero the unknowns that are nearly so, if that is no worse. Relative steps would approach zero for ever.
Point withZeros(Problem& problem, Point point);

// Brings the inequalities that rounding has left just outside their limits to just inside.
Point movedInsideLimits(Problem& problem, const Point& point);

}  // namespace camc::optimize
