#include "runtime/scalar/golden_section.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace camc::scalar {

std::optional<double> GoldenSection::next() const {
  const CurvePoint& farther = right_.x - best_.x > best_.x - left_.x ? right_ : left_;
  const double x = best_.x + goldenShare * (farther.x - best_.x);
  return x != best_.x ? std::optional(x) : std::nullopt;
}

bool GoldenSection::add(CurvePoint point) {
  const bool onRight = point.x > best_.x;
  const bool isBest = point.y < best_.y;
  if (isBest) {
    (onRight ? left_ : right_) = std::exchange(best_, point);
  } else {
    (onRight ? right_ : left_) = point;
  }
  return isBest;
}

double GoldenSection::depth() const { return std::max(left_.y, right_.y) - best_.y; }

double PeakBracket::ceiling() const {
  const auto slope = [&](CurvePoint side) { return side.x == top.x ? 0 : (top.y - side.y) / std::abs(top.x - side.x); };
  return top.y + 2 * std::max(slope(left), slope(right)) * (right.x - left.x);
}

CurvePoint climb(const Curve& curve, const PeakBracket& bracket, double precision) {
  // These narrow a bracket by 33 decades. Only a peak at zero, where numbers lie ever closer, needs them all.
  constexpr int mostSections = 160;
  const auto flipped = [](CurvePoint point) { return CurvePoint{point.x, -point.y}; };
  GoldenSection search(flipped(bracket.left), flipped(bracket.top), flipped(bracket.right));
  for (int section = 0; section < mostSections; ++section) {
    const std::optional<double> x = search.next();
    if (!x || search.depth() <= precision * std::abs(search.best().y)) break;
    search.add(flipped({*x, curve(*x)}));
  }
  return flipped(search.best());
}

}  // namespace camc::scalar
