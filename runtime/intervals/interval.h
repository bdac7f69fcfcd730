// Interval arithmetic: the result of an operation holds its exact value for every choice of operands.
//
// Each bound is computed to the nearest double and then moved outwards, which is quicker than switching the
// processor's rounding mode. A bound that is exactly zero stays so, since signs decide most proofs. Boost.Interval is
// not used because it has no infinite values, which a design may hold, and does not say where a function has no value.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace camc::intervals {

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double largest = std::numeric_limits<double>::max();
inline constexpr double smallest = std::numeric_limits<double>::min();  // with all its digits
inline constexpr double lastPlace = std::numeric_limits<double>::epsilon();

// Both ends are included, and neither is NaN. The operators below need intervals that are not empty.
struct Interval {
  double low = 0;
  double high = 0;

  static constexpr Interval point(double x) { return {x, x}; }
  static constexpr Interval empty() { return {infinity, -infinity}; }
  static constexpr Interval entire() { return {-infinity, infinity}; }

  bool isEmpty() const { return low > high; }
  bool isPoint() const { return low == high; }
  bool isZero() const { return low == 0 && high == 0; }
  bool isBounded() const { return low > -infinity && high < infinity; }
  bool contains(double x) const { return low <= x && x <= high; }
  double width() const { return isPoint() ? 0 : high - low; }
  double midpoint() const { return std::clamp(low / 2 + high / 2, low, high); }  // of a bounded interval
  double magnitude() const { return std::max(std::abs(low), std::abs(high)); }
  double leastMagnitude() const { return contains(0) ? 0 : std::min(std::abs(low), std::abs(high)); }

  // Widens it to hold `x`, unless that is NaN.
  void include(double x) {
    low = x < low ? x : low;
    high = x > high ? x : high;
  }

  bool operator==(const Interval&) const = default;
};

inline Interval hull(Interval a, Interval b) { return {std::min(a.low, b.low), std::max(a.high, b.high)}; }

inline Interval intersect(Interval a, Interval b) {
  const Interval common{std::max(a.low, b.low), std::min(a.high, b.high)};
  return common.isEmpty() ? Interval::empty() : common;
}

// A bound on the exact number that was rounded to `x`, with an error of up to `places` units in the last place. It does
// not allow for an underflow. NaN, as from infinity less infinity, could have been anything.
inline double roundDown(double x, double places = 1) {
  if (x < infinity) [[likely]]
    return x - std::abs(x) * (places * lastPlace);
  return x == infinity ? largest : -infinity;
}
inline double roundUp(double x, double places = 1) { return -roundDown(-x, places); }
inline Interval outward(double low, double high, double places = 1) {
  return {roundDown(low, places), roundUp(high, places)};
}

// Above this size a product or a quotient has lost no digits to underflow.
inline constexpr double clearOfUnderflow = 1e-290;

// For bounds that are zero, tiny or infinite. Zero times infinity counts as zero.
Interval carefulProduct(Interval a, Interval b);

inline Interval operator-(Interval a) { return {-a.high, -a.low}; }
inline Interval operator+(Interval a, Interval b) { return outward(a.low + b.low, a.high + b.high); }
inline Interval operator-(Interval a, Interval b) { return a + -b; }

inline Interval operator*(Interval a, Interval b) {
  const double p = a.low * b.low;
  const double q = a.low * b.high;
  const double r = a.high * b.low;
  const double s = a.high * b.high;
  const double low = std::min(std::min(p, q), std::min(r, s));
  const double high = std::max(std::max(p, q), std::max(r, s));
  if (std::abs((p + q) + (r + s)) < infinity && std::min(std::abs(low), std::abs(high)) > clearOfUnderflow) [[likely]]
    return {low - std::abs(low) * lastPlace, high + std::abs(high) * lastPlace};
  return a.isZero() || b.isZero() ? Interval{} : carefulProduct(a, b);
}

// Holds the quotients by every divisor but zero. It is entire if the divisor is nothing but zero.
Interval operator/(Interval a, Interval b);

inline Interval operator+(double a, Interval b) { return Interval::point(a) + b; }
inline Interval operator-(double a, Interval b) { return Interval::point(a) - b; }
inline Interval operator-(Interval a, double b) { return a - Interval::point(b); }
inline Interval operator*(Interval a, double b) { return a * Interval::point(b); }

inline Interval abs(Interval a) { return {a.leastMagnitude(), a.magnitude()}; }
inline Interval square(Interval a) { return abs(a) * abs(a); }
inline Interval min(Interval a, Interval b) { return {std::min(a.low, b.low), std::min(a.high, b.high)}; }
inline Interval max(Interval a, Interval b) { return {std::max(a.low, b.low), std::max(a.high, b.high)}; }

// Where to cut a bounded interval in two, strictly inside it unless no double is. That is mostly the middle. But
// halving would take a thousand steps to reach the doubles next to zero, so far below `scale` it halves the exponents
// instead.
double splitPoint(Interval x, double scale);

}  // namespace camc::intervals
