// Searches that compare values, for the points where SQP and Newton's method stop too early: at a kink of `max`, `abs`
// or `if`, on a saddle, or on a flat. They either find a better point, or give the evidence that there is none nearby.
// Each trial step is brought back to feasibility before it is compared.
#pragma once

#include "runtime/optimize/problem.h"

namespace camc::optimize {

struct DescentResult {
  std::optional<Point> better;
  bool stationary = false;  // no direction leads down, by the gradients at and around the point
};

// Steps in the direction of steepest descent. If a kink blocks the step, the gradient beyond the kink is added to
// those known, and the direction is chosen again so that it descends for all of them.
DescentResult descendByGradientSampling(Problem& problem, const Point& point);

// The poll step of a pattern search: steps of several lengths along each unknown and each tangent of the active
// constraints. It needs no gradient to point the way, so it gets off a saddle, a maximum or a flat.
std::optional<Point> poll(Problem& problem, const Point& point);

}  // namespace camc::optimize
