// When an equation counts as holding, and how much work a search may do.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "runtime/nonlinear/system.h"

namespace camc::nonlinear {

constexpr double epsilon = std::numeric_limits<double>::epsilon();
constexpr double infinity = std::numeric_limits<double>::infinity();

constexpr double goldenShare = 0.381966011250105;

// Of an equation's largest term.
constexpr double rootTolerance = 1e-12;
// A miss up to this share of the largest term is forgiven where rounding inside the formula is shown to be as large.
constexpr double roughTolerance = 1e-8;
// An estimate is refined to this share of its own stated error, and no further.
constexpr double noiseShare = 0.1;
// From this cost on (a simulation, a probability) every evaluation is counted.
constexpr double expensiveCost = 1e5;
inline double tolerance(const Residual& residual) { return std::max(rootTolerance * residual.scale, residual.noise); }

inline bool holds(const Residual& residual) {
  return std::isfinite(residual.value) && std::abs(residual.value) <= tolerance(residual);
}

// Whether the stated error is well above rounding.
inline bool isNoisy(const Residual& residual) { return residual.noise > 1e-9 * residual.scale; }

inline bool isFinite(const Range& search) { return std::isfinite(search.high - search.low); }

// A size to measure by where the unknown itself is zero.
inline double typicalSize(const Range& search) {
  if (search.near && *search.near != 0) return std::abs(*search.near);
  return isFinite(search) && search.high > search.low ? search.high - search.low : 1;
}

}  // namespace camc::nonlinear
