// The last digits of an optimum: Newton's method on the limits that bind. A flat objective hides a step of 1e-8 from
// any method that compares its values, but not from its gradient.
#pragma once

#include "runtime/optimize/problem.h"

namespace camc::optimize {

struct Polished {
  Point point;
  bool stationary = false;  // the gradient balances, or would after a negligible step
};

// `point` must be feasible. The result is too, and is no worse.
Polished polish(Problem& problem, Point point);

// Brings the inequalities that rounding has left just outside their limits to just inside.
Point movedInsideLimits(Problem& problem, const Point& point);

// How near a limit must be to count as touching, as a share of the unknowns.
double activeTolerance(const Point& point);

}  // namespace camc::optimize
