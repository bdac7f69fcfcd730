#include "runtime/nonlinear/start_points.h"

#include <array>

#include "runtime/nonlinear/tolerance.h"

namespace camc::nonlinear {
namespace {

// How many decades the draws in an unbounded range spread over, in turn. Close ones come first, as the likeliest.
constexpr std::array<double, 10> spreads = {0.15, 0.5, 1, 1, 2, 3, 0.5, 4, 6, 9};
// The decades by which unknowns that are drawn together still differ.
constexpr double ownSpread = 0.3;
// The first draws beside `near` go only this share of the way to a random point, to stay by the root that was meant.
constexpr int drawsBesideGuess = 2;
constexpr double shareBesideGuess = 0.05;
// Draws by decades in a range that starts at zero reach down to this share of it.
constexpr double lowestShare = 1e-4;
// The distance of draws from zero when the guess is zero itself, and so gives no size.
constexpr double offsetFromZero = 0.1;

bool spansDecades(const Range& range) {
  constexpr double twoDecades = 100;
  return range.low > 0 && range.high > twoDecades * range.low;
}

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
  // Unknowns that are solved together are often of one size, so every other draw scales them all alike.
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

// The top 53 bits as a fraction. The standard's distributions are avoided, since they differ between libraries.
double StartPoints::uniform() { return std::ldexp(static_cast<double>(random_() >> 11), -53); }

double StartPoints::drawFinite(const Range& range) {
  const double share = uniform();
  const double even = range.low + share * (range.high - range.low);
  if (range.near && drawn_ <= drawsBesideGuess) return *range.near + shareBesideGuess * drawn_ * (even - *range.near);
  // Every third draw in a positive range is uniform in the logarithm, to reach small values too.
  if (range.low < 0 || range.high == 0 || drawn_ % 3 != 0) return even;
  const double lowest = range.low > 0 ? range.low : lowestShare * range.high;
  return lowest * std::pow(range.high / lowest, share);
}

double StartPoints::drawUnbounded(const Range& range, double sharedDecades) {
  // If nothing hints at the sign, the third start is -1 and the fourth is 0.
  if (!range.near && range.low < -1 && (drawn_ == 2 || drawn_ == 3)) return drawn_ == 2 ? -1 : 0;
  const double spread = spreads.at((drawn_ - 1) % spreads.size());
  const double own = 2 * uniform() - 1;
  const double decades = std::isnan(sharedDecades) ? spread * own : spread * sharedDecades + ownSpread * own;
  const double origin = std::clamp(0.0, range.low, range.high);
  double offset = defaultStart(range) - origin;
  if (offset == 0) offset = (range.high > origin ? 1 : -1) * (origin != 0 ? std::abs(origin) : offsetFromZero);
  offset *= std::pow(10.0, decades);
  // Most of a designer's unknowns are positive, so some draws keep every sign.
  const bool flip = drawn_ > 2 && drawn_ % 3 != 2 && uniform() < 0.5;
  const double x =
      flip && origin - offset > range.low && origin - offset < range.high ? origin - offset : origin + offset;
  return x > range.high ? origin + uniform() * (range.high - origin) : x;
}

}  // namespace camc::nonlinear
