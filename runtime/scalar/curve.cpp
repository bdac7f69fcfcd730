#include "runtime/scalar/curve.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace camc::scalar {

double PeakBracket::ceiling() const {
  const auto slope = [&](CurvePoint side) { return side.x == top.x ? 0 : (top.y - side.y) / std::abs(top.x - side.x); };
  return top.y + 2 * std::max(slope(left), slope(right)) * (right.x - left.x);
}

CurvePoint climb(const Curve& curve, PeakBracket bracket, double precision) {
  constexpr double goldenSection = 2 - std::numbers::phi;
  constexpr int mostSections = 160;
  auto& [left, top, right] = bracket;
  for (int section = 0; section < mostSections; ++section) {
    if (top.y - std::min(left.y, right.y) <= precision * std::abs(top.y)) break;
    const bool rightIsWider = right.x - top.x > top.x - left.x;
    CurvePoint& wide = rightIsWider ? right : left;
    CurvePoint& narrow = rightIsWider ? left : right;
    const double x = top.x + goldenSection * (wide.x - top.x);
    if (x == top.x) break;
    const CurvePoint trial{x, curve(x)};
    if (trial.y > top.y) {
      narrow = top;
      top = trial;
    } else {
      wide = trial;
    }
  }
  return top;
}

// Approaching in equal ratios, a bounded curve gains less each time, a logarithm the same, and a pole more.
bool risesWithoutBound(const Curve& curve, double x, double reach) {
  constexpr double ratio = 16;
  constexpr int approaches = 4;
  double distance = std::copysign(ratio * roundingUnit * (x == 0 ? std::abs(reach) : std::abs(x)), reach);
  if (std::abs(distance) * std::pow(ratio, approaches) > std::abs(reach)) return false;
  double nearer = curve(x + distance);
  double nearerGain = std::numeric_limits<double>::infinity();
  for (int approach = 0; approach < approaches; ++approach) {
    distance *= ratio;
    const double further = curve(x + distance);
    const double gain = nearer - further;
    if (!(gain > 1e-6 * std::abs(nearer) && 0.9 * gain < nearerGain)) return false;
    nearer = further;
    nearerGain = gain;
  }
  return true;
}

std::vector<double> unevenDivision(double from, double to, int count) {
  std::vector<double> ends(count + 1, from);
  for (int i = 1; i < count; ++i) {
    const double turns = i * i * std::numbers::phi;
    ends[i] = from + (to - from) * (i + 0.3 * (turns - std::floor(turns) - 0.5)) / count;
  }
  ends.back() = to;
  return ends;
}

}  // namespace camc::scalar
