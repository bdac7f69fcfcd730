#include "runtime/roots/scalar_equation.h"

#include <utility>

#include "runtime/scalar/golden_section.h"
#include "runtime/scalar/root_bracket.h"

namespace camc::roots {
namespace {

// A sample for the root finder, which interpolates in the logarithm of the ratio of the equation's sides. That is
// nearly a straight line even for a tenth power or the probability of a rare event.
scalar::RootBracket::Point forInterpolation(const Sample& sample) {
  const double share = sample.miss() / sample.scale;
  const bool fromSides = share > 0.5 && sample.plus > 0 && sample.minus > 0;  // else log1p keeps more digits
  return {sample.x, sample.value,
          fromSides ? std::log(sample.plus / sample.minus) : std::copysign(std::log1p(-share), sample.value)};
}

Bracket ordered(const Sample& a, const Sample& b) { return a.x <= b.x ? Bracket{a, b} : Bracket{b, a}; }

bool isExact(const Sample& sample) { return sample.miss() <= nonlinear::noiseShare * sample.noise && holds(sample); }

// Whether two estimates are so close together that their difference is all noise.
bool isBelowNoise(const Sample& a, const Sample& b) {
  if (!isNoisy(a) || !isNoisy(b)) return false;
  constexpr double shareOfNoise = 1e-3;  // leaves room for a function as steep as a high power
  const double resolution = shareOfNoise * std::min(a.noise / a.scale, b.noise / b.scale);
  return std::abs(a.x - b.x) <= resolution * std::abs(a.x);
}

}  // namespace

Sample ScalarEquation::at(double x) {
  Sample sample;
  sample.x = x;
  if (!(x >= range().low && x <= range().high) || std::isinf(x)) {
    sample.value = NAN;
    return sample;
  }
  if (const auto known = cache_.find(x); known != cache_.end()) return known->second;
  Residual& residual = sample;
  system_.evaluate({&x, 1}, {&residual, 1});
  ++evaluations_;
  if (isExpensive()) cache_.emplace(x, sample);
  if (sample.defined() && (!best_ || sample.miss() < best_->miss())) best_ = sample;
  return sample;
}

double spacingAt(double x) { return std::nextafter(std::abs(x), infinity) - std::abs(x); }

Bracket narrowSignChange(ScalarEquation& equation, const Sample& low, const Sample& high) {
  constexpr int mostSteps = 300;      // a safeguard: bisection alone needs fewer
  constexpr int mostWithinNoise = 3;  // more estimates that hold would tell nothing new
  scalar::RootBracket search(forInterpolation(low), forInterpolation(high));
  Sample newest = low, across = high;
  int withinNoise = 0;
  for (int step = 0; step < mostSteps; ++step) {
    if (isExact(newest) || isExact(across) || withinNoise >= mostWithinNoise || isBelowNoise(newest, across)) break;
    const std::optional<double> x = search.next();
    if (!x) break;
    const Sample next = equation.at(*x);
    if (!next.defined()) {
      Bracket bracket = ordered(newest, across);
      bracket.hole = next;
      return bracket;
    }
    if (isNoisy(next) && holds(next)) ++withinNoise;
    search.add(forInterpolation(next));
    if (oppositeSigns(next, newest)) across = newest;
    newest = next;
  }
  return ordered(newest, across);
}

Sample minimiseDip(ScalarEquation& equation, const Sample& low, Sample middle, const Sample& high) {
  // Enough to reach a thousandth of the bracket if steps are expensive, and else neighbouring numbers.
  const int mostSteps = equation.isExpensive() ? 14 : 120;
  // A bracket that is level to this share of its miss will not reach zero. The first few may be level by symmetry.
  const double levelShare = equation.isExpensive() ? 0.1 : 1e-10;
  constexpr int fewestSteps = 3;
  scalar::GoldenSection search({low.x, low.miss()}, {middle.x, middle.miss()}, {high.x, high.miss()});
  for (int step = 1; step <= mostSteps && !isExact(middle); ++step) {
    const std::optional<double> x = search.next();
    if (!x) break;
    const Sample next = equation.at(*x);
    if (oppositeSigns(next, middle) && (!holds(next) || isExact(next))) return next;
    if (search.add({next.x, next.miss()})) middle = next;
    if (step >= fewestSteps && search.depth() < levelShare * middle.miss()) break;
  }
  return middle;
}

void approachEdge(ScalarEquation& equation, Sample inside, double outside, int steps, std::vector<Sample>& met) {
  for (int step = 0; step < steps; ++step) {
    const double x = scalar::bisectionPoint(inside.x, outside, step);
    if (!scalar::isBetween(x, inside.x, outside)) return;
    const Sample next = equation.at(x);
    if (next.defined()) {
      met.push_back(next);
      if (equation.isExpensive() && oppositeSigns(next, inside)) return;
      inside = next;
    } else {
      outside = x;
    }
  }
}

}  // namespace camc::roots
