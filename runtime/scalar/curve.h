// What the searches along one variable share: points, the climb to the top of a peak, and the test for a pole.
#pragma once

#include <functional>
#include <limits>
#include <vector>

namespace camc::scalar {

inline constexpr double roundingUnit = std::numeric_limits<double>::epsilon();

using Curve = std::function<double(double)>;

struct CurvePoint {
  double x = 0;
  double y = 0;
};

// `top` lies between the other two, or on one of them, and is no lower than either.
struct PeakBracket {
  CurvePoint left;
  CurvePoint top;
  CurvePoint right;

  // A height that the peak is taken not to reach.
  [[nodiscard]] double ceiling() const;
};

// The top, to a relative `precision` in height. Golden sections need no smoothness, so it may be a kink or a jump.
CurvePoint climb(const Curve& curve, PeakBracket bracket, double precision);

// Whether the curve rises without bound on the way to `x` from `x + reach`, judged just above the rounding of `x`.
bool risesWithoutBound(const Curve& curve, double x, double reach);

// The ends of `count` panels that cover from .. to. They are of unequal widths, so no period can hide in all of them.
std::vector<double> unevenDivision(double from, double to, int count);

}  // namespace camc::scalar
