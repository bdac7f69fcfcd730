#include "runtime/kernels/fits.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>

#include "runtime/kernels/fault.h"

namespace camc::kernels {
namespace {

double logOf(double value, const char* what, std::size_t index) {
  if (value > 0 && std::isfinite(value)) return std::log(value);
  throw KernelFault(fmt::format("item {} of {} must be finite and above zero", index + 1, what));
}

std::vector<Observation> observationsOf(const LifeData& data) {
  if (data.failures.empty()) throw KernelFault("no estimate exists: nothing has failed yet");
  std::vector<Observation> points;
  points.reserve(data.failures.size() + data.survivors.size());
  for (std::size_t i = 0; i < data.failures.size(); ++i) points.push_back({0, logOf(data.failures[i], "failures", i)});
  for (std::size_t i = 0; i < data.survivors.size(); ++i) {
    // A unit that has not run yet says nothing.
    if (data.survivors[i] != 0) points.push_back({0, logOf(data.survivors[i], "survivors", i), true});
  }
  return points;
}

std::size_t levelsWithFailures(const FatigueTests& tests) {
  std::set<double> levels;
  for (std::size_t i = 0; i < tests.lives.size(); ++i) {
    if (tests.lives[i] < tests.runout) levels.insert(tests.stresses[i]);
  }
  return levels.size();
}

std::vector<Observation> observationsOf(const FatigueTests& tests) {
  if (tests.stresses.size() != tests.lives.size()) {
    throw KernelFault(fmt::format("there are {} stresses and {} lives: every specimen needs both",
                                  tests.stresses.size(), tests.lives.size()));
  }
  if (levelsWithFailures(tests) < 2) {
    throw KernelFault("no estimate exists: a slope needs broken specimens at two or more stresses");
  }
  std::vector<Observation> points;
  points.reserve(tests.lives.size());
  for (std::size_t i = 0; i < tests.lives.size(); ++i) {
    points.push_back(
        {logOf(tests.stresses[i], "stresses", i), logOf(tests.lives[i], "lives", i), tests.lives[i] >= tests.runout});
  }
  return points;
}

Interval bounded(const std::optional<Interval>& bounds, const char* what) {
  if (bounds && std::isfinite(bounds->high)) return *bounds;
  throw KernelFault(fmt::format("there are too few failures to bound the {} at this confidence", what));
}

std::optional<Interval> exponential(const std::optional<Interval>& logs) {
  if (!logs) return std::nullopt;
  return Interval{std::exp(logs->low), std::exp(logs->high)};
}

std::vector<double> sorted(std::span<const double> values) {
  std::vector<double> copy(values.begin(), values.end());
  std::ranges::sort(copy);
  return copy;
}

}  // namespace

LifeFit::LifeFit(const LifeData& data, Noise noise) : line_(observationsOf(data), noise), noise_(noise) {
  if (line_.spread() == 0) {
    throw KernelFault(
        "no estimate exists: every failure is at one life and no survivor has run longer, so nothing shows the "
        "scatter");
  }
}

double LifeFit::scale() const { return std::exp(line_.yAt(0)); }

double LifeFit::median() const {
  return noise_ == Noise::Normal ? scale() : scale() * std::pow(std::numbers::ln2, spread());
}

Interval LifeFit::scaleBounds(double deviate) const {
  return bounded(exponential(line_.boundsOfY(0, deviate)), "life");
}

Interval LifeFit::spreadBounds(double deviate) const { return bounded(line_.boundsOfSpread(deviate), "scatter"); }

SnFit::SnFit(const FatigueTests& tests) : line_(observationsOf(tests), Noise::Normal) {
  // Points exactly on a line at three or more stresses were read off a curve, and rightly have no scatter. At two
  // stresses they lie on a line whatever the scatter is.
  if (spread() == 0 && levelsWithFailures(tests) == 2) {
    throw KernelFault("no estimate exists: a line passes through any two points, so nothing shows the scatter");
  }
  if (slope() <= 0) {
    throw KernelFault(fmt::format(
        "no estimate exists: these lives do not fall as the stress rises (the slope would be {:.3g})", slope()));
  }
}

double SnFit::stressAt(double cycles) const { return std::exp((line_.yAt(0) - logOf(cycles, "cycles", 0)) / slope()); }

Interval SnFit::slopeBounds(double deviate) const {
  const Interval gradients = bounded(line_.boundsOfGradient(deviate), "slope");
  return {-gradients.high, -gradients.low};
}

Interval SnFit::spreadBounds(double deviate) const { return bounded(line_.boundsOfSpread(deviate), "scatter"); }

Interval SnFit::stressBounds(double cycles, double deviate) const {
  return bounded(exponential(line_.boundsOfX(logOf(cycles, "cycles", 0), deviate)), "stress");
}

Ranks medianRanks(const LifeData& data, std::size_t most) {
  const std::vector<double> failures = sorted(data.failures);
  const std::vector<double> survivors = sorted(data.survivors);
  const auto units = static_cast<double>(failures.size() + survivors.size());
  const std::size_t stride = (failures.size() + most - 1) / most;
  Ranks ranks;
  double rank = 0;
  for (std::size_t i = 0; i < failures.size(); ++i) {
    const std::size_t withdrawn = std::ranges::lower_bound(survivors, failures[i]) - survivors.begin();
    rank += (units + 1 - rank) / (units + 1 - static_cast<double>(i + withdrawn));
    if (i % stride != 0 && i + 1 != failures.size()) continue;
    ranks.lives.push_back(failures[i]);
    ranks.fractions.push_back((rank - 0.3) / (units + 0.4));
  }
  return ranks;
}

}  // namespace camc::kernels
