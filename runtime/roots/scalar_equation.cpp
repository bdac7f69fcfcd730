#include "runtime/roots/scalar_equation.h"

#include <utility>

namespace camc::roots {
namespace {

bool isBetween(double x, double a, double b) { return std::min(a, b) < x && x < std::max(a, b); }

// A point between two others that halves the decades where there are many. Towards zero there is no end of decades,
// so the stride grows with the steps already taken.
double split(double a, double b, int step) {
  if (std::abs(a) > std::abs(b)) std::swap(a, b);
  if (a == 0) {
    const double x = std::ldexp(b, -(1 << std::min(step, 10)));
    return x != 0 ? x : std::nextafter(0.0, b);
  }
  if ((a < 0) != (b < 0)) return 0;
  if (b / a > 4) return std::copysign(std::sqrt(std::abs(a)) * std::sqrt(std::abs(b)), b);
  return a + (b - a) / 2;
}

// The logarithm of the ratio of the two sides, which is nearly straight for a tenth power or a rare event.
double straightened(const Sample& sample) {
  const double share = sample.miss() / sample.scale;
  if (share > 0.5 && sample.plus > 0 && sample.minus > 0) return std::log(sample.plus / sample.minus);
  return std::copysign(std::log1p(-share), sample.value);
}

// The next point as a share of the way from `newest` to `across`, or NaN to bisect. Inverse quadratic interpolation
// is used where Chandrupatla's test finds it safe.
double interpolate(const Sample& newest, const Sample& across, const Sample& dropped, bool first) {
  double a = straightened(newest), b = straightened(across), c = straightened(dropped);
  if (!std::isfinite(a + b + c)) a = newest.value, b = across.value, c = dropped.value;
  if (first) return std::clamp(a / (a - b), 0.01, 0.99);
  const double place = (newest.x - across.x) / (dropped.x - across.x);
  const double rise = (a - b) / (c - b);
  if (!(rise * rise < place && (1 - rise) * (1 - rise) < 1 - place)) return NAN;
  return a / (b - a) * c / (b - c) + (dropped.x - newest.x) / (across.x - newest.x) * a / (c - a) * b / (c - b);
}

Bracket ordered(const Sample& a, const Sample& b) { return a.x <= b.x ? Bracket{a, b} : Bracket{b, a}; }

bool isExact(const Sample& sample) { return sample.miss() <= nonlinear::noiseShare * sample.noise && holds(sample); }

// Closer than this, an estimate's roughness is all there is to see.
bool isBelowNoise(const Sample& a, const Sample& b) {
  if (!isNoisy(a) || !isNoisy(b)) return false;
  const double resolution = 1e-3 * std::min(a.noise / a.scale, b.noise / b.scale);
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
  constexpr int mostSteps = 300;
  Sample newest = low, across = high, dropped = low;
  double widthBefore = infinity;
  int withinNoise = 0;
  for (int step = 0; step < mostSteps; ++step) {
    if (isExact(newest) || isExact(across) || withinNoise >= 3 || isBelowNoise(newest, across)) break;
    const double width = std::abs(across.x - newest.x);
    const bool creeping = step % 4 == 3 && width > widthBefore / 2;
    if (step % 4 == 3) widthBefore = width;
    double x = newest.x + interpolate(newest, across, dropped, step == 0) * (across.x - newest.x);
    if (x == newest.x) x = std::nextafter(x, across.x);
    if (x == across.x) x = std::nextafter(x, newest.x);
    if (creeping || !isBetween(x, newest.x, across.x)) x = split(newest.x, across.x, step);
    if (!isBetween(x, newest.x, across.x)) break;

    const Sample next = equation.at(x);
    if (!next.defined()) {
      Bracket bracket = ordered(newest, across);
      bracket.hole = next;
      return bracket;
    }
    if (isNoisy(next) && holds(next)) ++withinNoise;
    dropped = oppositeSigns(next, newest) ? std::exchange(across, newest) : newest;
    newest = next;
  }
  return ordered(newest, across);
}

Sample minimiseDip(ScalarEquation& equation, Sample low, Sample middle, Sample high) {
  const int steps = equation.isExpensive() ? 14 : 120;
  for (int step = 0; step < steps && !isExact(middle); ++step) {
    const bool upwards = high.x - middle.x > middle.x - low.x;
    const double x = middle.x + nonlinear::goldenShare * ((upwards ? high.x : low.x) - middle.x);
    if (x == middle.x) break;
    const Sample next = equation.at(x);
    if (oppositeSigns(next, middle) && (!holds(next) || isExact(next))) return next;
    if (next.miss() < middle.miss()) {
      (upwards ? low : high) = std::exchange(middle, next);
    } else {
      (upwards ? high : low) = next;
    }
    const double depth = std::max(low.miss(), high.miss()) - middle.miss();
    if (step >= 2 && depth < (equation.isExpensive() ? 0.1 : 1e-10) * middle.miss()) break;
  }
  return middle;
}

void approachEdge(ScalarEquation& equation, Sample inside, double outside, int steps, std::vector<Sample>& met) {
  for (int step = 0; step < steps; ++step) {
    const double x = split(inside.x, outside, step);
    if (!isBetween(x, inside.x, outside)) return;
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
