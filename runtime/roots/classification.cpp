#include "runtime/roots/classification.h"

#include <array>
#include <charconv>

namespace camc::roots {
namespace {

using nonlinear::huge;
using nonlinear::nearlyZero;
using nonlinear::roughTolerance;
using nonlinear::tiny;

// A function that rises by its residual within this many floating-point numbers is steep, not discontinuous.
constexpr double steepSpacings = 1024;
// A root is rounded to this many digits if it is then no worse. A multiple root is known to only half as many.
constexpr int simpleRootDigits = 12;
constexpr int multipleRootDigits = 6;
// A search outwards from a point multiplies its distance by this while that is absurdly small or large.
constexpr double absurdGrowth = 1e10;
// A step of this share of the unknown is far beyond rounding, and still shows only local behaviour.
constexpr double localStep = 1e-5;

// One end of the stretch over which the equation holds.
struct StretchEnd {
  double x = 0;                  // the last point that holds
  std::optional<Sample> beyond;  // the first that does not; none at the end of the range or the domain
};

// Steps outwards until the equation fails, and then bisects the logarithm of the distance.
StretchEnd findStretchEnd(ScalarEquation& equation, const Sample& from, double direction, const SearchLimits& limits) {
  constexpr double growth = 16, smallestUsual = 1e-20, largestUsual = 1e20;
  const double last = direction > 0 ? std::min({equation.range().high, limits.high, huge})
                                    : std::max({equation.range().low, limits.low, -huge});
  double inside = 0, outside = std::max(spacingAt(from.x), tiny);
  const auto sampleAt = [&](double distance) {
    return equation.at(distance >= std::abs(last - from.x) ? last : from.x + direction * distance);
  };
  Sample beyond = sampleAt(outside);
  for (double factor = growth; holds(beyond);
       factor = outside < smallestUsual || outside > largestUsual ? absurdGrowth : growth) {
    if (beyond.x == last) return {last};
    inside = outside;
    beyond = sampleAt(outside = std::min(outside * factor, std::abs(last - from.x)));
  }
  const int steps = equation.isExpensive() ? 10 : 48;  // for a few digits of the distance, or nearly all
  for (int step = 0; step < steps && inside > 0; ++step) {
    const double distance = std::sqrt(inside) * std::sqrt(outside);
    const Sample next = sampleAt(distance);
    if (holds(next)) {
      inside = distance;
    } else {
      outside = distance;
      beyond = next;
    }
  }
  return {from.x + direction * inside, beyond.defined() ? std::optional(beyond) : std::nullopt};
}

// Whether the function leaves zero as a power of the distance from `centre`, as it does from a multiple root.
bool risesAsPower(ScalarEquation& equation, const StretchEnd& end, double centre) {
  if (!end.beyond) return true;
  const double distance = end.beyond->x - centre;
  const double twice = equation.at(centre + 2 * distance).miss(), fourTimes = equation.at(centre + 4 * distance).miss();
  if (std::isnan(twice + fourTimes)) return true;
  // A power grows by the same factor at each doubling. From the corner of a plateau the first factor is far larger.
  constexpr double slackFactor = 16, slackPower = 1.5;
  return twice / end.beyond->miss() <= slackFactor * std::pow(fourTimes / twice, slackPower) &&
         fourTimes > end.beyond->miss();
}

// Whether the function fades gradually into zero, by underflow or as an asymptote. A plateau ends in a corner instead.
bool fades(ScalarEquation& equation, const StretchEnd& end, double direction) {
  if (!end.beyond) return false;
  constexpr double negligibleSize = 1e-10;  // of the typical size; the step is then taken from that
  constexpr double cornerRise = 100;        // in tolerances; past a corner the residual is soon larger
  const double size = std::abs(end.beyond->x), typical = typicalSize(equation.range());
  const Sample farther =
      equation.at(end.beyond->x + direction * localStep * (size < negligibleSize * typical ? typical : size));
  return farther.miss() < cornerRise * std::max(tolerance(farther), tiny);
}

// If the unknown is only in a very small term, the equation holds over a wide stretch. It still has a single root, if
// the residual passes through zero in a straight line.
bool crossesStraight(ScalarEquation& equation, double x, double size) {
  constexpr double stepShare = 1e-3;
  constexpr double leastSignal = 16 * epsilon;  // a smaller residual is only rounding
  constexpr double slack = 0.2;                 // for the rounding in so small a residual
  const double step = stepShare * size;
  const Sample below = equation.at(x - step), above = equation.at(x + step);
  if (!oppositeSigns(below, above) || above.miss() < leastSignal * above.scale) return false;
  const auto isAbout = [](double ratio, double expected) { return std::abs(ratio / expected - 1) < slack; };
  return isAbout(below.value / above.value, -1) && isAbout(equation.at(x - 2 * step).value / below.value, 2) &&
         isAbout(equation.at(x + 2 * step).value / above.value, 2);
}

double rounded(double x, int digits) {
  std::array<char, 32> text{};
  const char* end = std::to_chars(text.data(), text.data() + text.size(), x, std::chars_format::general, digits).ptr;
  std::from_chars(text.data(), end, x);
  return x;
}

// 3 and not 2.9999999999999996, if the equation cannot tell them apart.
double tidied(ScalarEquation& equation, const Sample& root, int digits) {
  const double x = rounded(root.x, digits);
  return x != root.x && !equation.isExpensive() && equation.at(x).miss() <= root.miss() ? x : root.x;
}

Classification classifyStretch(ScalarEquation& equation, const Sample& point, const SearchLimits& limits) {
  const StretchEnd low = findStretchEnd(equation, point, -1, limits), high = findStretchEnd(equation, point, 1, limits);
  const bool reachesZero = low.x <= nearlyZero && high.x >= -nearlyZero;
  Classification found{PointKind::Nothing, point.x, low.x, high.x};
  const Sample zero = reachesZero ? equation.at(0) : point;
  const bool atZero = reachesZero && zero.miss() <= point.miss();

  double centre = low.x / 2 + high.x / 2;
  if (low.beyond.has_value() != high.beyond.has_value()) centre = low.beyond ? high.x : low.x;
  if (atZero) centre = 0;
  const double size = reachesZero ? typicalSize(equation.range()) : std::abs(point.x);
  const bool narrow = high.x - low.x <= widestRoot * size && (low.beyond || high.beyond);
  if (narrow && risesAsPower(equation, low, centre) && risesAsPower(equation, high, centre)) {
    if (!zero.defined()) return found;  // the root is zero itself, which the domain leaves out
    const Sample middle = equation.at(centre);
    const bool asGood = middle.miss() <= std::max(point.miss(), nonlinear::roundingError * point.scale);
    found.kind = PointKind::Root;
    found.x = tidied(equation, asGood ? middle : point,
                     high.x - low.x > sharpWidth * size ? multipleRootDigits : simpleRootDigits);
  } else if (crossesStraight(equation, point.x, size)) {
    found.kind = PointKind::Root;
  } else if (!fades(equation, low, -1) && !fades(equation, high, 1)) {
    found.kind = PointKind::Plateau;
    const bool unbounded = std::max(-low.x, high.x) > huge / 10;
    found.x = std::clamp(equation.range().near.value_or(unbounded ? 0 : centre), low.x, high.x);
  }
  return found;
}

// Whether the residual only approaches zero, and jumps away at the round number that would be the root. An example is
// x - floor(x) == 1 just below 1.
bool stopsShortAtJump(ScalarEquation& equation, const Sample& point) {
  const double limit = rounded(point.x, simpleRootDigits);
  if (limit == point.x || equation.isExpensive()) return false;
  const double gap = equation.at(limit).miss();
  const double slopeBefore = equation.at(point.x + steepSpacings * (point.x - limit)).miss();
  return gap > roughTolerance * point.scale && gap > steepSpacings * slopeBefore;
}

Classification classifyZero(ScalarEquation& equation, const Sample& point, const SearchLimits& limits) {
  if (stopsShortAtJump(equation, point)) return {PointKind::Jump, point.x};
  const double step = sharpWidth * std::abs(point.x);
  const Sample below = equation.at(point.x - step), above = equation.at(point.x + step);
  const auto isClear = [](const Sample& side) { return !holds(side) && !(side.miss() < tiny); };
  if (isClear(below) && isClear(above)) return {PointKind::Root, tidied(equation, point, simpleRootDigits)};
  return classifyStretch(equation, point, limits);
}

// How far from `from`, on one side, the residual has grown by `rise`. Nothing if it does not within `limit`.
std::optional<double> distanceToRise(ScalarEquation& equation, const Sample& from, double direction, double rise,
                                     double limit) {
  constexpr double growth = 4, smallestUsual = 1e-30;
  for (double distance = growth * spacingAt(from.x); distance <= limit;
       distance *= distance < smallestUsual ? absurdGrowth : growth) {
    const Sample next = equation.at(from.x + direction * distance);
    if (!next.defined()) break;
    if (!oppositeSigns(next, from) && next.miss() >= from.miss() + rise) return distance;
  }
  return std::nullopt;
}

// Whether the residual keeps growing with distance. One rise is not enough: for a huge x, neighbouring numbers are
// whole periods of sin(x) apart, and its values are as good as random.
bool risesSteadily(ScalarEquation& equation, const Sample& from, double distance) {
  constexpr int rises = 8, risesBeforeEdge = 2;  // too many to happen by chance, or as many as the domain has room for
  constexpr double growth = 3;
  Sample last = from;
  for (int step = 0; step < rises; ++step) {
    const Sample next = equation.at(from.x + (distance *= growth));
    if (!next.defined()) return step >= risesBeforeEdge;
    if (oppositeSigns(next, last) || next.miss() <= last.miss()) return false;
    last = next;
  }
  return true;
}

// The largest second difference over a stretch that begins `distance` away.
double roughness(ScalarEquation& equation, double x, double distance) {
  constexpr int points = 24;
  constexpr double spacings = 23.7;  // not whole, so that the points do not fall in step with the rounding
  double before = NAN, last = NAN, largest = 0;
  for (int i = 0; i < points; ++i) {
    const double value = equation.at(x + distance * (1 + i / spacings)).value;
    largest = std::fmax(largest, std::abs(value - 2 * last + before));
    before = last;
    last = value;
  }
  return largest;
}

// Whether a jump of `gap` at `from` is only the rounding of a continuous function. It is if the function is very
// steep there, or takes such jumps all along.
bool isRounding(ScalarEquation& equation, const Sample& from, double direction, double gap) {
  // How far to look for the rise: a share of the unknown if the residual is small, and else only very close by.
  constexpr double farShare = 1e-3, closeShareOfTypical = 1e-14;
  constexpr double similarJump = 0.125;  // of `gap`
  const double size = std::abs(from.x), typical = typicalSize(equation.range());
  const double limit = from.miss() <= roughTolerance * from.scale
                           ? farShare * (size > 0 ? size : typical)
                           : std::max(roughTolerance * size, closeShareOfTypical * typical);
  const auto distance = distanceToRise(equation, from, direction, 2 * gap, limit);
  if (!distance) return false;
  if (!risesSteadily(equation, from, direction * *distance)) return false;
  return *distance <= steepSpacings * spacingAt(from.x) ||
         roughness(equation, from.x, direction * *distance) >= similarJump * gap;
}

// Whether the residual grows on the way to `side`, as it does towards a pole. Beside a jump it stays level.
bool growsTowards(ScalarEquation& equation, const Sample& side, double direction) {
  constexpr double leastDistance = 1e-100;  // for a pole at zero
  constexpr double leastGrowth = 4;
  const double distance = std::max(localStep * std::abs(side.x), leastDistance);
  return std::isfinite(side.value) && equation.at(side.x + direction * distance).miss() < side.miss() / leastGrowth;
}

}  // namespace

Classification classifyBracket(ScalarEquation& equation, const Bracket& bracket, const SearchLimits& limits) {
  const Sample& better = bracket.better();
  // Two estimates that are each within their error can differ by twice that.
  if (isNoisy(better) && better.miss() <= 2 * better.noise) return {PointKind::Root, better.x};
  if (holds(better)) return classifyZero(equation, better, limits);
  if (growsTowards(equation, bracket.low, -1) || growsTowards(equation, bracket.high, 1))
    return {PointKind::Pole, better.x};
  if (!isNoisy(better)) {
    const double gap = 2 * better.miss();
    if (isRounding(equation, better, &better == &bracket.low ? -1 : 1, gap)) return {PointKind::Root, better.x};
  }
  return {PointKind::Jump, better.x};
}

Classification classifyPoint(ScalarEquation& equation, const Sample& point, const SearchLimits& limits) {
  if (holds(point))
    return isNoisy(point) ? Classification{PointKind::Root, point.x} : classifyZero(equation, point, limits);
  if (!std::isfinite(point.value) || isNoisy(point) || std::abs(point.x) < nearlyZero) return {};
  // The root may lie between two neighbouring numbers, as for sin(x)^2 at pi, or sqrt(2 - x^2) at its edge. Then the
  // residual rises steeply from here: even a square root grows by `leastRise` over a distance of `farther` times.
  constexpr double farther = 1e3, leastRise = 8;
  const double step = steepSpacings * spacingAt(point.x);
  bool rises = false;
  for (const double direction : {-1.0, 1.0}) {
    const Sample close = equation.at(point.x + direction * step),
                 far = equation.at(point.x + direction * farther * step);
    const bool steep = close.miss() >= leastRise * point.miss() && far.miss() >= leastRise * close.miss();
    rises = rises || (steep && risesSteadily(equation, point, direction * step / leastRise));
  }
  return {rises ? PointKind::Root : PointKind::Nothing, point.x};
}

}  // namespace camc::roots
