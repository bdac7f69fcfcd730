// Newton's method for any number of equations, kept safe by a trust region: Powell's dogleg (Nocedal and Wright,
// Numerical Optimization, chapters 4 and 11). Rows and unknowns are scaled afresh at every step, so units do not
// matter. MINPACK's version is not used because it has no bounds, and cannot back away from where a formula is
// undefined.
#pragma once

#include "runtime/nonlinear/evaluator.h"

namespace camc::nonlinear {

enum class Scaling {
  Linear,
  // Solves for the logarithm of the ratio of each row's sides, in the logarithms of the unknowns. A product of powers
  // is then linear, and is solved from any distance. No unknown can change its sign, and the result is only rough.
  Logarithmic,
};

struct DoglegOptions {
  Scaling scaling = Scaling::Linear;
  int steps = 0;                      // at most
  std::optional<std::size_t> pinned;  // an unknown that must not move
};

// The point where the rows are zero, or where no more progress is made. `start` must be defined.
Point solveByDogleg(Evaluator& evaluator, Point start, const DoglegOptions& options);

// The logarithm of the ratio of a row's two sides; not finite if one of them is zero.
double logRatio(const Residual& row);

// Whether the magnitude of some row's log ratio is above `limit`.
bool exceedsLogRatio(const Point& point, double limit);

}  // namespace camc::nonlinear
