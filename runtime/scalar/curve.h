// A function of one variable, and the tests on it that extremes, integrals and simulations share.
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

// Whether the curve rises without bound on the way from `x + reach` to `x`. Only the last stretch is examined, just
// above the rounding of `x`, where even a very narrow peak has levelled off.
bool risesWithoutBound(const Curve& curve, double x, double reach);

// The ends of `count` panels that cover from .. to. Their widths differ, so that samples do not all meet a periodic
// function at the same phase.
std::vector<double> unevenDivision(double from, double to, int count);

}  // namespace camc::scalar
