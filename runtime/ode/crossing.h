// Event location: the first time within a step at which a margin turns negative. Comparing signs at the step's ends
// would miss a brief contact, so a step is divided wherever three samples bend enough to hide a dip below zero.
// Samples can still miss one, and step_guard.h finds those wherever the formulas have an enclosure.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "runtime/scalar/curve.h"

namespace camc::ode {

using scalar::Curve;
using scalar::CurvePoint;
using scalar::roundingUnit;

// Where a stretch's inner sample is. It is off centre, so that a symmetric or periodic signal does not look straight.
inline constexpr double innerFraction = 0.4637;

// Three samples of a signal over an interval of time.
struct Stretch {
  CurvePoint first;
  CurvePoint inner;
  CurvePoint last;

  // How far the inner point is from the chord.
  [[nodiscard]] double bend() const { return std::abs(inner.y - first.y - innerFraction * (last.y - first.y)); }
  [[nodiscard]] bool staysClearOfZero() const {
    constexpr double safetyFactor = 4;  // a parabola dips one bend below its chord; the rest is for higher terms
    return std::min({first.y, inner.y, last.y}) >= safetyFactor * bend();
  }
};

// Two times a rounding error apart: the margin is negative at the second, and not at the first.
struct Crossing {
  double before = 0;
  double after = 0;
};

// The crossing between a point where the margin is not negative and one where it is, in a step of this duration.
Crossing locateCrossing(const Curve& margin, CurvePoint before, CurvePoint after, double duration);

// The margin must not be negative at the stretch's first point. NaN counts as not negative.
std::optional<Crossing> firstCrossing(const Curve& margin, const Stretch& stretch);

}  // namespace camc::ode
