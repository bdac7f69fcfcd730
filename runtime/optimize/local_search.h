// The search from one start to a local minimum. SQP does most of the work (sqp.h), but it also reports success where it
// has merely stalled. So a point counts as a minimum only if it meets the first-order conditions (polish.h), and no
// trial step improves on it (direct_search.h).
#pragma once

#include "runtime/optimize/problem.h"

namespace camc::optimize {

// A few runs of SQP. The result is feasible if a feasible point was reached.
Point approachMinimum(Problem& problem, const Point& start);

struct LocalResult {
  Point point;
  bool optimal = false;
  // The methods for large problems tell these too, which would take dense algebra to find afterwards.
  std::vector<std::size_t> activeRows;
  Vector softest;  // the step along which the objective rises least; empty if it plainly rises along all
};

// Improves a feasible point until it passes as a minimum, or the budget runs out.
LocalResult converge(Problem& problem, Point point);

}  // namespace camc::optimize
