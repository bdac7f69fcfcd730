// When an equation counts as holding, and the other thresholds that roots and optima must agree on. Tolerances are
// relative to an equation's largest term, so that the choice of units changes nothing.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "runtime/nonlinear/system.h"

namespace camc::nonlinear {

constexpr double epsilon = std::numeric_limits<double>::epsilon();
constexpr double infinity = std::numeric_limits<double>::infinity();

// What a few operations in a row can lose to rounding, relative to their terms.
constexpr double roundingError = 4 * epsilon;

// The smallest and largest magnitudes that a search tries. They leave room to underflow and overflow.
constexpr double tiny = 1e-300;
constexpr double huge = 1e300;
// A magnitude below this is taken for a zero that a search has only approached.
constexpr double nearlyZero = 1e-290;
// In SI units, the quantities of a real design lie between these.
constexpr double smallestUsualSize = 1e-18;
constexpr double largestUsualSize = 1e18;

// An equation holds if its residual is within this share of its largest term: a few thousand roundings.
constexpr double rootTolerance = 1e-12;
// A residual up to this share is accepted too, if the formula's own rounding is shown to be as large.
constexpr double roughTolerance = 1e-8;
// A stated error above this share is well clear of rounding, and makes a value an estimate.
constexpr double leastNoise = 1e-9;
// An estimate is refined to this share of its stated error. Going further would only fit the noise.
constexpr double noiseShare = 0.1;
// From this cost on (a simulation, a probability) a system is "expensive": its values are cached, and the searches
// take fewer steps and leave out their optional checks.
constexpr double expensiveCost = 1e5;

// In radians. The sines of its multiples never repeat, which gives irregular directions without random numbers.
constexpr double goldenAngle = 2.4;
inline double tolerance(const Residual& residual) { return std::max(rootTolerance * residual.scale, residual.noise); }

inline bool holds(const Residual& residual) {
  return std::isfinite(residual.value) && std::abs(residual.value) <= tolerance(residual);
}

// A large system's cost is judged by the unknown, since a long chain of plain formulas is no less exact than a short
// one.
inline bool isExpensive(const System& system) {
  const double parts = static_cast<double>(system.unknowns.size()) / mostDenseUnknowns;
  return system.cost >= expensiveCost * std::max(1.0, parts);
}

inline bool isNoisy(const Residual& residual) { return residual.noise > leastNoise * residual.scale; }

inline bool isFinite(const Range& search) { return std::isfinite(search.high - search.low); }

// A size for the unknown, for relative steps and tolerances where its own value is zero.
inline double typicalSize(const Range& search) {
  if (search.near && *search.near != 0) return std::abs(*search.near);
  return isFinite(search) && search.high > search.low ? search.high - search.low : 1;
}

}  // namespace camc::nonlinear
