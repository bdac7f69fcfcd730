// Finds where a margin first turns negative within a step, also if it is positive again by the step's end.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "runtime/scalar/curve.h"

namespace camc::ode {

using namespace scalar;

// Where a stretch is sampled. It is off centre, so that a symmetric or periodic signal does not look straight.
inline constexpr double innerFraction = 0.4637;

struct Stretch {
  CurvePoint first;
  CurvePoint inner;
  CurvePoint last;

  // How far the inner point is from the chord.
  [[nodiscard]] double bend() const { return std::abs(inner.y - first.y - innerFraction * (last.y - first.y)); }
  [[nodiscard]] bool staysClearOfZero() const { return std::min({first.y, inner.y, last.y}) >= 4 * bend(); }
};

// Two times a rounding error apart: the margin is negative at the second, and not at the first.
struct Crossing {
  double before = 0;
  double after = 0;
};

// The margin is not negative at the stretch's first point. Where it is NaN it does not matter.
std::optional<Crossing> firstCrossing(const Curve& margin, const Stretch& stretch);

}  // namespace camc::ode
