#include "runtime/scalar/root_bracket.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace camc::scalar {
namespace {

// Interpolation can creep up on a root from one side. If this many steps have not halved the bracket, it is bisected.
constexpr int stepsPerCheck = 4;
// The first step is a secant, kept this share of the bracket away from the ends, in case one value dwarfs the other.
constexpr double leastFirstShare = 0.01;
// Ends that differ by more than this factor are bisected geometrically.
constexpr double geometricRatio = 4;
// Dividing by two to the power of two to this power spans the exponents of a double.
constexpr int mostExponentDoublings = 10;

}  // namespace

// The next point as a share of the way from `newest_` to `across_`, or NaN to bisect.
double RootBracket::interpolatedShare() const {
  double a = newest_.straightened, b = across_.straightened, c = dropped_.straightened;
  if (!std::isfinite(a + b + c)) a = newest_.y, b = across_.y, c = dropped_.y;
  if (steps_ == 0) return std::clamp(a / (a - b), leastFirstShare, 1 - leastFirstShare);
  // Chandrupatla's test: the parabola through the three points must be monotonic between them.
  const double place = (newest_.x - across_.x) / (dropped_.x - across_.x);
  const double rise = (a - b) / (c - b);
  if (!(rise * rise < place && (1 - rise) * (1 - rise) < 1 - place)) return NAN;
  return a / (b - a) * c / (b - c) + (dropped_.x - newest_.x) / (across_.x - newest_.x) * a / (c - a) * b / (c - b);
}

std::optional<double> RootBracket::next() {
  const double low = std::min(newest_.x, across_.x), high = std::max(newest_.x, across_.x), width = high - low;
  if (width <= resolution_) return std::nullopt;
  const bool creeping = (steps_ + 1) % stepsPerCheck == 0 && width > std::exchange(widthAtCheck_, width) / 2;
  double x = newest_.x + interpolatedShare() * (across_.x - newest_.x);
  if (x == newest_.x) x = std::nextafter(x, across_.x);
  if (x == across_.x) x = std::nextafter(x, newest_.x);
  if (creeping || !isBetween(x, low, high)) x = bisectionPoint(newest_.x, across_.x, steps_);
  // Once one end is at the root, a step of half the resolution brings the other end there too.
  x = std::max(low + resolution_ / 2, std::min(x, high - resolution_ / 2));
  return isBetween(x, low, high) ? std::optional(x) : std::nullopt;
}

void RootBracket::add(Point point) {
  dropped_ = (point.y < 0) != (newest_.y < 0) ? std::exchange(across_, newest_) : newest_;
  newest_ = point;
  ++steps_;
}

RootBracket narrowRoot(const Curve& curve, CurvePoint a, CurvePoint b, double resolution) {
  RootBracket bracket({a.x, a.y}, {b.x, b.y}, resolution);
  while (const std::optional<double> x = bracket.next()) bracket.add({*x, curve(*x)});
  return bracket;
}

double bisectionPoint(double a, double b, int steps) {
  if (std::abs(a) > std::abs(b)) std::swap(a, b);
  if (a == 0) {
    const double x = std::ldexp(b, -(1 << std::min(steps, mostExponentDoublings)));
    return x != 0 ? x : std::nextafter(0.0, b);
  }
  if ((a < 0) != (b < 0)) return 0;
  if (b / a > geometricRatio) return std::copysign(std::sqrt(std::abs(a)) * std::sqrt(std::abs(b)), b);
  return a + (b - a) / 2;
}

}  // namespace camc::scalar
