// Trial steps from a feasible point, each brought back to feasibility before it is compared.
#pragma once

#include "runtime/optimize/problem.h"

namespace camc::optimize {

struct DescentResult {
  std::optional<Point> better;
  bool stationary = false;  // no mixture of the slopes around the point leads down
};

// Steps along the steepest way down. Where a corner blocks it, the slope beyond the corner is taken into account and
// the way is chosen again (gradient sampling), which either finds a step or shows that there is none.
DescentResult descendByGradientSampling(Problem& problem, const Point& point);

// Steps of many lengths along each unknown and each free direction, with no use of the slopes. This gets off a
// saddle, a crest or a flat.
std::optional<Point> poll(Problem& problem, const Point& point);

}  // namespace camc::optimize
