// The way from one start to a point that passes as an optimum. SLSQP stops for many reasons, so its word is never
// taken: the gradient must balance against the limits, and trial steps in every free direction must fail to improve.
#pragma once

#include "runtime/optimize/problem.h"

namespace camc::optimize {

// A few runs of SLSQP. The result is feasible if that could be reached.
Point approachMinimum(Problem& problem, const Point& start);

struct LocalResult {
  Point point;
  bool optimal = false;
};

// From a feasible point, until it passes the tests or the effort runs out.
LocalResult converge(Problem& problem, Point point);

}  // namespace camc::optimize
