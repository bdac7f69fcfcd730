#include "runtime/nonlinear/start_points.h"

#include <array>

#include "runtime/nonlinear/tolerance.h"

namespace camc::nonlinear {
namespace {

// How many decades the draws stray, in turn.
constexpr std::array<double, 10> spreads = {0.15, 0.5, 1, 1, 2, 3, 0.5, 4, 6, 9};

bool spansDecades(const Range& range) { return range.low > 0 && range.high > 100 * range.low; }

}  // namespace

double defaultStart(const Range& range) {
  if (range.near) return std::clamp(*range.near, range.low, std::max(range.low, range.high));
  if (isFinite(range)) {
    return spansDecades(range) ? std::sqrt(range.low) * std::sqrt(range.high) : range.low / 2 + range.high / 2;
  }
  if (range.low > 0) return 2 * range.low;
  if (range.high < 0) return 2 * range.high;
  return range.high > 1 ? 1 : range.high > 0 ? range.high / 2 : -1;
}

bool hasEmptyRange(const System& system) {
  return std::ranges::any_of(system.unknowns, [](const Range& range) { return !(range.low <= range.high); });
}

std::vector<double> lowEnds(const System& system) {
  std::vector<double> ends(system.unknowns.size());
  std::ranges::transform(system.unknowns, ends.begin(), &Range::low);
  return ends;
}

std::vector<double> StartPoints::next() {
  // Unknowns of one block are often of one size, so every other draw moves them together.
  const double sharedDecades = drawn_ % 2 == 0 ? 2 * uniform() - 1 : NAN;
  std::vector<double> x;
  x.reserve(ranges_.size());
  for (const Range& range : ranges_) {
    const double drawn = drawn_ == 0       ? defaultStart(range)
                         : isFinite(range) ? drawFinite(range)
                                           : drawUnbounded(range, sharedDecades);
    x.push_back(std::clamp(drawn, range.low, range.high));
  }
  ++drawn_;
  return x;
}

// The standard's distributions differ between libraries; its engines do not.
double StartPoints::uniform() { return std::ldexp(static_cast<double>(random_() >> 11), -53); }

double StartPoints::drawFinite(const Range& range) {
  const double share = uniform();
  const double even = range.low + share * (range.high - range.low);
  if (range.near && drawn_ <= 2) return *range.near + 0.05 * drawn_ * (even - *range.near);
  if (range.low < 0 || range.high == 0 || drawn_ % 3 != 0) return even;
  const double lowest = range.low > 0 ? range.low : 1e-4 * range.high;
  return lowest * std::pow(range.high / lowest, share);
}

double StartPoints::drawUnbounded(const Range& range, double sharedDecades) {
  // Where nothing hints at the sign, all negative and all zero are tried early.
  if (!range.near && range.low < -1 && (drawn_ == 2 || drawn_ == 3)) return drawn_ == 2 ? -1 : 0;
  const double spread = spreads.at((drawn_ - 1) % spreads.size());
  const double own = 2 * uniform() - 1;
  const double decades = std::isnan(sharedDecades) ? spread * own : spread * sharedDecades + 0.3 * own;
  const double origin = std::clamp(0.0, range.low, range.high);
  double offset = defaultStart(range) - origin;
  if (offset == 0) offset = (range.high > origin ? 1 : -1) * (origin != 0 ? std::abs(origin) : 0.1);
  offset *= std::pow(10.0, decades);
  // Most of a designer's unknowns are positive, so some draws keep every sign.
  const bool flip = drawn_ > 2 && drawn_ % 3 != 2 && uniform() < 0.5;
  const double x =
      flip && origin - offset > range.low && origin - offset < range.high ? origin - offset : origin + offset;
  return x > range.high ? origin + uniform() * (range.high - origin) : x;
}

}  // namespace camc::nonlinear
