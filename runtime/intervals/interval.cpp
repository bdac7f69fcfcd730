#include "runtime/intervals/interval.h"

namespace camc::intervals {
namespace {

// Bounds on a product or a quotient of numbers that are not zero.
Interval aroundNonzero(double rounded) {
  if (std::abs(rounded) >= smallest) return outward(rounded, rounded);
  // Down here the doubles are evenly spaced, and their sums are exact.
  constexpr double spacing = std::numeric_limits<double>::denorm_min();
  const Interval size{std::max(std::abs(rounded) - spacing, 0.0), std::abs(rounded) + spacing};
  return std::signbit(rounded) ? -size : size;
}

Interval productOf(double a, double b) { return a == 0 || b == 0 ? Interval{} : aroundNonzero(a * b); }

// `b` is not negative, and zero stands for the numbers just above it.
Interval quotientOf(double a, double b) {
  if (a == 0) return {};
  if (std::isinf(a) && std::isinf(b)) return hull({}, Interval::point(a));
  return std::isinf(b) ? Interval{} : aroundNonzero(a / std::abs(b));
}

template <typename Corner>
Interval overCorners(Interval a, Interval b, Corner corner) {
  return hull(hull(corner(a.low, b.low), corner(a.low, b.high)), hull(corner(a.high, b.low), corner(a.high, b.high)));
}

}  // namespace

Interval carefulProduct(Interval a, Interval b) { return overCorners(a, b, productOf); }

Interval operator/(Interval a, Interval b) {
  if (b.isZero()) return Interval::entire();
  if (b.high <= 0) return -a / -b;
  if (b.low < 0) return a.isZero() ? a : Interval::entire();
  const double low = a.low / (a.low < 0 ? b.low : b.high);
  const double high = a.high / (a.high < 0 ? b.high : b.low);
  if (b.low > 0 && std::abs(low) + std::abs(high) < infinity &&
      std::min(std::abs(low), std::abs(high)) > clearOfUnderflow)
    return outward(low, high);
  return overCorners(a, b, quotientOf);
}

double splitPoint(Interval x, double scale) {
  constexpr double negligibleShare = 0x1p-20;
  if (x.magnitude() > negligibleShare * scale) return x.midpoint();
  if (x.low < 0 && x.high > 0) return 0;
  const double near = std::max(x.leastMagnitude(), std::numeric_limits<double>::denorm_min());
  if (x.magnitude() < 4 * near) return x.midpoint();
  return std::copysign(std::sqrt(near) * std::sqrt(x.magnitude()), x.midpoint());
}

}  // namespace camc::intervals
