// Newton's method inside a trust region (Powell's dogleg) and inside the ranges, for any number of rows. Rows and
// unknowns are scaled afresh at every step, so units do not matter. MINPACK's version has neither ranges nor a way to
// back out of a formula's domain, which most designs need.
#pragma once

#include "runtime/nonlinear/evaluator.h"

namespace camc::nonlinear {

enum class Scaling {
  Linear,
  // The logarithm of the ratio of each row's sides, over the logarithms of the unknowns. A product of powers is then
  // a straight line, and is solved from any distance. No unknown changes its sign, and the result is only rough.
  Logarithmic,
};

struct DoglegOptions {
  Scaling scaling = Scaling::Linear;
  int steps = 100;
  std::optional<std::size_t> pinned;  // an unknown that must not move
};

// The point where the rows are zero, or where no more progress is made. `start` must be defined.
Point solveByDogleg(Evaluator& evaluator, Point start, const DoglegOptions& options = {});

// The logarithm of the ratio of a row's two sides; not finite if one of them is zero.
double logRatio(const Residual& row);

// Whether some row's imbalance is beyond `limit`.
bool exceedsLogRatio(const Point& point, double limit);

}  // namespace camc::nonlinear
