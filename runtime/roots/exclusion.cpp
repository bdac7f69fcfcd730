#include "runtime/roots/exclusion.h"

#include "runtime/nonlinear/tolerance.h"

namespace camc::roots {

using nonlinear::rootTolerance;

// Beside a pole or an overflow the terms have no bound, and no residual would be clear of their tolerance however small
// the box. There the tolerance is that of terms a million times the least.
Interval toleranceOver(const Enclosure& scale) {
  constexpr double unboundedGrowth = 1e6;
  const bool isBounded = scale.value.magnitude() < intervals::largest;
  const double tolerance = isBounded ? rootTolerance * scale.value.magnitude()
                                     : rootTolerance * unboundedGrowth * scale.value.leastMagnitude();
  return {-tolerance, tolerance};
}

bool excludesRoots(const Enclosure& residual, const Enclosure& scale) {
  if (residual.value.isEmpty()) return true;
  const double least = residual.value.leastMagnitude();
  return least >= intervals::largest || least > toleranceOver(scale).high;
}

int Bounds::trend() const {
  const Interval slope = residual.slope(0);
  return residual.mayFault || slope.contains(0) ? 0 : slope.low > 0 ? 1 : -1;
}

bool Bounds::isLevel() const {
  constexpr double overlap = 1.25;  // with what is excluded, so that no sliver between the two stays undecided
  constexpr double underflow = 4 * intervals::smallest;
  const double allowed = std::max(overlap * rootTolerance * scale.value.leastMagnitude(), underflow);
  return residual.value.isBounded() && residual.value.magnitude() <= allowed;
}

EnclosedEquation::EnclosedEquation(const intervals::BoxFunction& enclose, Interval range)
    : enclose_(enclose),
      range_{std::isinf(range.low) ? std::min(-nonlinear::huge, range.high) : range.low,
             std::isinf(range.high) ? std::max(nonlinear::huge, range.low) : range.high},
      scale_(range.width()) {}

Bounds EnclosedEquation::over(Interval x) {
  work_ += enclose_({&x, 1}, outputs_);
  ++boxes_;
  return {outputs_[0], outputs_[1]};
}

}  // namespace camc::roots
