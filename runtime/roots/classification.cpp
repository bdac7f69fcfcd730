#include "runtime/roots/classification.h"

#include <array>
#include <charconv>

namespace camc::roots {
namespace {

using nonlinear::roughTolerance;

// Shares of the unknown's size. An equation that holds over less than the first has a sharp root, and over more than
// the second has none. Between them lie multiple roots and short plateaus.
constexpr double sharpWidth = 1e-6;
constexpr double widestRoot = 0.02;
// A function that clears its miss within this many neighbouring numbers is steep, not broken.
constexpr double steepSpacings = 1024;

// How the stretch over which the equation holds ends on one side.
struct StretchEnd {
  double x = 0;                  // the last point that holds
  std::optional<Sample> beyond;  // the first that does not; none at the end of the range or the domain
};

StretchEnd findStretchEnd(ScalarEquation& equation, const Sample& from, double direction, const SearchLimits& limits) {
  const double last = direction > 0 ? std::min({equation.range().high, limits.high, 1e300})
                                    : std::max({equation.range().low, limits.low, -1e300});
  double inside = 0, outside = std::max(spacingAt(from.x), 1e-300);
  const auto sampleAt = [&](double distance) {
    return equation.at(distance >= std::abs(last - from.x) ? last : from.x + direction * distance);
  };
  Sample beyond = sampleAt(outside);
  for (double factor = 16; holds(beyond); factor = outside < 1e-20 || outside > 1e20 ? 1e10 : 16) {
    if (beyond.x == last) return {last};
    inside = outside;
    beyond = sampleAt(outside = std::min(outside * factor, std::abs(last - from.x)));
  }
  const int steps = equation.isExpensive() ? 10 : 48;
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
  return twice / end.beyond->miss() <= 16 * std::pow(fourTimes / twice, 1.5) && fourTimes > end.beyond->miss();
}

// Whether the function only fades into zero, by underflow or as an asymptote, where a plateau has a corner.
bool fades(ScalarEquation& equation, const StretchEnd& end, double direction) {
  if (!end.beyond) return false;
  const double size = std::abs(end.beyond->x), typical = typicalSize(equation.range());
  const Sample farther = equation.at(end.beyond->x + direction * 1e-5 * (size < 1e-10 * typical ? typical : size));
  return farther.miss() < 100 * std::max(tolerance(farther), 1e-300);
}

// A term far smaller than the others moves the equation by less than its tolerance, but still in a straight line.
bool crossesStraight(ScalarEquation& equation, double x, double size) {
  const double step = 1e-3 * size;
  const Sample below = equation.at(x - step), above = equation.at(x + step);
  if (!oppositeSigns(below, above) || above.miss() < 16 * epsilon * above.scale) return false;
  const auto isAbout = [](double ratio, double expected) { return std::abs(ratio / expected - 1) < 0.2; };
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
  const bool reachesZero = low.x <= 1e-290 && high.x >= -1e-290;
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
    const bool asGood = middle.miss() <= std::max(point.miss(), 4 * epsilon * point.scale);
    found.kind = PointKind::Root;
    found.x = tidied(equation, asGood ? middle : point, high.x - low.x > sharpWidth * size ? 6 : 12);
  } else if (crossesStraight(equation, point.x, size)) {
    found.kind = PointKind::Root;
  } else if (!fades(equation, low, -1) && !fades(equation, high, 1)) {
    found.kind = PointKind::Plateau;
    found.x = std::clamp(equation.range().near.value_or(low.x < -1e299 || high.x > 1e299 ? 0 : centre), low.x, high.x);
  }
  return found;
}

// As x - floor(x) == 1 just below 1: zero is only approached, and the round number that would reach it is across a
// jump.
bool stopsShortAtJump(ScalarEquation& equation, const Sample& point) {
  const double limit = rounded(point.x, 12);
  if (limit == point.x || equation.isExpensive()) return false;
  const double gap = equation.at(limit).miss();
  const double slopeBefore = equation.at(point.x + steepSpacings * (point.x - limit)).miss();
  return gap > roughTolerance * point.scale && gap > steepSpacings * slopeBefore;
}

Classification classifyZero(ScalarEquation& equation, const Sample& point, const SearchLimits& limits) {
  if (stopsShortAtJump(equation, point)) return {PointKind::Jump, point.x};
  const double step = sharpWidth * std::abs(point.x);
  const Sample below = equation.at(point.x - step), above = equation.at(point.x + step);
  const auto isClear = [](const Sample& side) { return !holds(side) && !(side.miss() < 1e-300); };
  if (isClear(below) && isClear(above)) return {PointKind::Root, tidied(equation, point, 12)};
  return classifyStretch(equation, point, limits);
}

// The distance on one side at which the function has left `from` by `rise`, away from zero.
std::optional<double> distanceToRise(ScalarEquation& equation, const Sample& from, double direction, double rise,
                                     double limit) {
  for (double distance = 4 * spacingAt(from.x); distance <= limit; distance *= distance < 1e-30 ? 1e10 : 4) {
    const Sample next = equation.at(from.x + direction * distance);
    if (!next.defined()) break;
    if (!oppositeSigns(next, from) && next.miss() >= from.miss() + rise) return distance;
  }
  return std::nullopt;
}

// Far out, where neighbouring numbers are whole periods apart, a function may rise by chance, but not time after time.
bool risesSteadily(ScalarEquation& equation, const Sample& from, double distance) {
  Sample last = from;
  for (int step = 0; step < 8; ++step) {
    const Sample next = equation.at(from.x + (distance *= 3));
    if (!next.defined()) return step >= 2;
    if (oppositeSigns(next, last) || next.miss() <= last.miss()) return false;
    last = next;
  }
  return true;
}

// The largest second difference over a stretch that begins `distance` away.
double roughness(ScalarEquation& equation, double x, double distance) {
  constexpr int points = 24;
  double before = NAN, last = NAN, largest = 0;
  for (int i = 0; i < points; ++i) {
    const double value = equation.at(x + distance * (1 + i / 23.7)).value;
    largest = std::fmax(largest, std::abs(value - 2 * last + before));
    before = last;
    last = value;
  }
  return largest;
}

// Whether a step of `gap` at `from` is what rounding makes of a continuous function: the function is that steep, or
// takes such steps all along.
bool isRounding(ScalarEquation& equation, const Sample& from, double direction, double gap) {
  const double size = std::abs(from.x), typical = typicalSize(equation.range());
  const double limit = from.miss() <= roughTolerance * from.scale ? 1e-3 * (size > 0 ? size : typical)
                                                                  : std::max(roughTolerance * size, 1e-14 * typical);
  const auto distance = distanceToRise(equation, from, direction, 2 * gap, limit);
  if (!distance) return false;
  if (!risesSteadily(equation, from, direction * *distance)) return false;
  return *distance <= steepSpacings * spacingAt(from.x) ||
         roughness(equation, from.x, direction * *distance) >= gap / 8;
}

bool growsTowards(ScalarEquation& equation, const Sample& side, double direction) {
  const double distance = std::max(1e-5 * std::abs(side.x), 1e-100);
  return std::isfinite(side.value) && equation.at(side.x + direction * distance).miss() < side.miss() / 4;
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
  if (!std::isfinite(point.value) || isNoisy(point) || std::abs(point.x) < 1e-290) return {};
  // As sin(x)^2 at pi, or sqrt(2 - x^2) at its edge: it would reach zero between two neighbouring numbers.
  const double step = steepSpacings * spacingAt(point.x);
  bool rises = false;
  for (const double direction : {-1.0, 1.0}) {
    const Sample close = equation.at(point.x + direction * step), far = equation.at(point.x + direction * 1e3 * step);
    const bool steep = close.miss() >= 8 * point.miss() && far.miss() >= 8 * close.miss();
    rises = rises || (steep && risesSteadily(equation, point, direction * step / 8));
  }
  return {rises ? PointKind::Root : PointKind::Nothing, point.x};
}

}  // namespace camc::roots
