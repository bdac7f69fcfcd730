#include "runtime/intervals/functions.h"

#include <numbers>

namespace camc::intervals {
namespace {

using std::numbers::pi;

constexpr Interval notNegative{0, infinity};
constexpr Interval unit{-1, 1};
constexpr Interval wholeCircle{-pi * (1 + lastPlace), pi * (1 + lastPlace)};

// Bounds on a result of the library, where zero is exact.
Interval aroundResult(double y) {
  const bool subnormal = y != 0 && std::abs(y) < smallest;
  return subnormal ? hull({}, Interval::point(std::copysign(2 * smallest, y))) : outward(y, y, libraryPlaces);
}

// The same for a result that is really above zero.
Interval aroundPositive(double y) { return y < smallest ? Interval{0, 2 * smallest} : outward(y, y, libraryPlaces); }

// Whether `angle` may hold `phase` plus a whole number of periods.
bool mayReach(Interval angle, double phase, double period) {
  const double first = (angle.low - phase) / period;
  const double last = (angle.high - phase) / period;
  const double slack = 4 * lastPlace * (1 + std::max(std::abs(first), std::abs(last)));
  return std::floor(last + slack) >= std::ceil(first - slack);
}

// A sine wave that has its crest at `crest`.
Image wave(LibraryFunction function, Interval angle, double crest) {
  if (!angle.isBounded()) return {unit, true};
  const bool top = mayReach(angle, crest, 2 * pi);
  const bool bottom = mayReach(angle, crest + pi, 2 * pi);
  if (top && bottom) return {unit};
  const Interval ends = hull(aroundResult(function(angle.low)), aroundResult(function(angle.high)));
  return {intersect({bottom ? -1 : ends.low, top ? 1 : ends.high}, unit)};
}

// With a base that is not negative, a power never turns back along either operand, so its extremes are at corners.
Interval powerOfMagnitude(Interval base, Interval exponent) {
  auto corner = [](double x, double y) {
    return x == 0 && y > 0 ? Interval{} : aroundPositive(std::pow(std::abs(x), y));
  };
  const Interval first = hull(corner(base.low, exponent.low), corner(base.high, exponent.low));
  return exponent.isPoint() ? first
                            : hull(first, hull(corner(base.low, exponent.high), corner(base.high, exponent.high)));
}

}  // namespace

Image rising(LibraryFunction function, Interval x, Interval domain, Interval range) {
  const Interval inside = intersect(x, domain);
  if (inside.isEmpty()) return {inside, true};
  const auto around = range.low == 0 ? aroundPositive : aroundResult;
  return {intersect({around(function(inside.low)).low, around(function(inside.high)).high}, range), inside != x};
}

Image stepped(LibraryFunction function, Interval x) {
  const Interval values{function(x.low), function(x.high)};
  return {values, false, !values.isPoint()};
}

Image multiply(Interval a, Interval b) {
  return {a * b, (!a.isBounded() && b.contains(0)) || (!b.isBounded() && a.contains(0))};
}

Image divide(Interval a, Interval b) {
  if (b.isZero()) return {Interval::empty(), true};
  return {a / b, b.contains(0) || (!a.isBounded() && !b.isBounded())};
}

Image power(Interval base, Interval exponent) {
  const bool atZero = base.contains(0) && exponent.low <= 0 && !exponent.isZero();  // a pole, or the jump at 0^0
  Image image{Interval::empty(), atZero && exponent.low < 0, atZero};
  if (base.high >= 0) image.values = powerOfMagnitude(intersect(base, notNegative), exponent);
  if (base.low >= 0) return image;
  if (!base.isBounded() || !exponent.isBounded()) return {Interval::entire(), true};

  // A negative base has a power only for a whole exponent.
  const Interval size = powerOfMagnitude(intersect(-base, notNegative), exponent);
  if (exponent.isPoint() && exponent.low == std::floor(exponent.low)) {
    image.values = hull(image.values, std::fmod(exponent.low, 2) == 0 ? size : -size);
    return image;
  }
  if (std::floor(exponent.high) >= exponent.low) image.values = hull(image.values, hull(size, -size));
  image.mayFault = true;
  return image;
}

Image squareRoot(Interval x) {
  if (x.high < 0) return {Interval::empty(), true};
  return {outward(std::sqrt(std::max(x.low, 0.0)), std::sqrt(x.high)), x.low < 0};
}

Image sine(Interval angle) { return wave(std::sin, angle, pi / 2); }
Image cosine(Interval angle) { return wave(std::cos, angle, 0); }

Image tangent(Interval angle, double largestValue) {
  const Interval allowed{-largestValue, largestValue};
  // The double for a right angle is just short of the pole, and many a range ends on it.
  const bool isAcute = angle.magnitude() <= pi / 2;
  if (!isAcute && (!angle.isBounded() || mayReach(angle, pi / 2, pi))) return {allowed, true};
  const Interval values = rising(std::tan, angle).values;
  return {intersect(values, allowed), values.magnitude() >= largestValue};
}

Image arcCosine(Interval x) {
  return rising([](double y) { return std::acos(-y); }, -x, unit, {0, wholeCircle.high});
}

Image direction(Interval y, Interval x) {
  const bool holdsOrigin = x.contains(0) && y.contains(0);
  const bool crossesCut = x.low < 0 && y.low < 0 && y.high >= 0;
  if (holdsOrigin || crossesCut) return {y.low >= 0 ? Interval{0, wholeCircle.high} : wholeCircle, false, true};
  auto corner = [](double up, double across) {
    const double angle = std::atan2(up + 0.0, across + 0.0);
    return up == 0 ? aroundResult(angle) : up > 0 ? aroundPositive(angle) : -aroundPositive(-angle);
  };
  return {hull(hull(corner(y.low, x.low), corner(y.low, x.high)), hull(corner(y.high, x.low), corner(y.high, x.high)))};
}

}  // namespace camc::intervals
