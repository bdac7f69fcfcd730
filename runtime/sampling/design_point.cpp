#include "runtime/sampling/design_point.h"

#include <algorithm>

namespace camc::sampling {
namespace {

constexpr double differenceStep =
    1e-3;  // in standard deviations; large, so that a simulation's noise does not swamp it
constexpr std::size_t rotationsTried = 8;  // rotations compared in one iteration
constexpr int halvings = 12;               // of the bisection for the boundary

// A design point only centres a Gaussian of width 1, so it need not be precise. The search ends this close to the
// origin, or to the point that the gradient leads to, in standard deviations.
constexpr double originTolerance = 0.01;
constexpr double alignmentTolerance = 0.05;

// An iteration that raises the logarithm of the density by less than this has stalled.
constexpr double leastGain = 0.02;
constexpr int mostStalls = 4;

struct Walker {
  Point point;
  Point downhill;  // empty where the function is flat
  int stalls = 0;
};

using Walkers = std::vector<Walker*>;

void findSlopes(LimitState& limitState, const Walkers& walkers) {
  const std::size_t variables = limitState.variables();
  std::vector<Point> probes;
  for (Walker* walker : walkers) {
    probes.assign(variables + 1, walker->point);
    for (std::size_t k = 0; k < variables; ++k) probes[k][k] += std::copysign(differenceStep, probes[k][k]);
    const std::vector<double> values = limitState.at(probes);
    Point downhill(variables);
    for (std::size_t k = 0; k < variables; ++k) {
      downhill[k] = (values.back() - values[k]) * std::copysign(1.0, walker->point[k]);
    }
    const double size = length(downhill);
    walker->downhill = std::isfinite(size) && size > 0 ? scaled(downhill, 1 / size) : Point();
  }
}

bool converged(const Walker& walker) {
  const double radius = length(walker.point);
  if (radius < originTolerance || walker.stalls >= mostStalls) return true;
  return !walker.downhill.empty() && distance(scaled(walker.downhill, radius), walker.point) < alignmentTolerance;
}

// Bisects between each point and the origin for the boundary of the region.
void moveInwards(LimitState& limitState, const Walkers& walkers) {
  std::vector<double> inside(walkers.size(), 1);
  std::vector<Point> probes(walkers.size());
  double step = 1;
  for (int halving = 0; halving < halvings; ++halving) {
    step /= 2;
    for (std::size_t w = 0; w < walkers.size(); ++w) probes[w] = scaled(walkers[w]->point, inside[w] - step);
    const std::vector<double> values = limitState.at(probes);
    for (std::size_t w = 0; w < walkers.size(); ++w) inside[w] -= limitState.hit(values[w]) ? step : 0;
  }
  for (std::size_t w = 0; w < walkers.size(); ++w) walkers[w]->point = scaled(walkers[w]->point, inside[w]);
}

// Scales each coordinate in turn by `factor`, where the point stays a hit. This brings the variables that a region does
// not depend on to 0, and needs no gradient.
void shrinkVariables(LimitState& limitState, const Walkers& walkers, double factor) {
  std::vector<Point> probes;
  for (const Walker* walker : walkers) probes.push_back(walker->point);
  for (std::size_t k = 0; k < limitState.variables(); ++k) {
    for (Point& probe : probes) probe[k] *= factor;
    const std::vector<double> values = limitState.at(probes);
    for (std::size_t w = 0; w < walkers.size(); ++w) {
      if (limitState.hit(values[w])) walkers[w]->point[k] = probes[w][k];
      probes[w][k] = walkers[w]->point[k];
    }
  }
}

// Tries several rotations about the origin, and takes the one that lies deepest in the region.
void rotate(LimitState& limitState, const Walkers& walkers, std::uint64_t& page) {
  std::vector<Point> probes;
  Point noise(limitState.variables());
  for (const Walker* walker : walkers) {
    const double radius = length(walker->point);
    const bool guided = !walker->downhill.empty() && walker->stalls == 0;
    double part = guided ? 1 : 0.4;
    for (std::size_t t = 0; t < rotationsTried; ++t, part *= guided ? 0.5 : 0.65) {
      if (!guided) fillNormals(limitState.address(streamFor(Purpose::DesignPoint), page++), noise);
      const Point goal = withLength(guided ? walker->downhill : noise, radius);
      probes.push_back(withLength(between(walker->point, goal, part), radius));
    }
  }
  const std::vector<double> values = limitState.at(probes);
  for (std::size_t w = 0; w < walkers.size(); ++w) {
    const double* best = std::min_element(&values[w * rotationsTried], &values[w * rotationsTried] + rotationsTried);
    if (limitState.hit(*best)) walkers[w]->point = probes[static_cast<std::size_t>(best - values.data())];
  }
}

void iterate(LimitState& limitState, const Walkers& walkers, double shrinkFactor, std::uint64_t& page) {
  std::vector<double> before;
  Walkers unguided;
  for (Walker* walker : walkers) {
    before.push_back(dot(walker->point, walker->point));
    if (walker->downhill.empty() || walker->stalls > 0) unguided.push_back(walker);
  }
  shrinkVariables(limitState, unguided, shrinkFactor);
  rotate(limitState, walkers, page);
  moveInwards(limitState, walkers);
  for (std::size_t w = 0; w < walkers.size(); ++w) {
    const double gain = (before[w] - dot(walkers[w]->point, walkers[w]->point)) / 2;
    walkers[w]->stalls = gain < leastGain ? walkers[w]->stalls + 1 : 0;
  }
}

}  // namespace

std::vector<Point> findDesignPoints(LimitState& limitState, const Budget& budget, std::vector<Point> starts) {
  constexpr int mostIterations = 40;
  constexpr double shrinkFactors[] = {0, 0.5, 0.8, 0.95};
  std::vector<Walker> all(starts.size());
  Walkers walkers;
  for (std::size_t w = 0; w < all.size(); ++w) {
    all[w].point = std::move(starts[w]);
    walkers.push_back(&all[w]);
  }
  const std::uint64_t limit = limitState.evaluations() + static_cast<std::uint64_t>(budget.mostSamples / 16);
  std::uint64_t page = 0;
  moveInwards(limitState, walkers);
  for (int i = 0; i < mostIterations && !walkers.empty() && limitState.evaluations() < limit; ++i) {
    findSlopes(limitState, walkers);
    std::erase_if(walkers, [](const Walker* walker) { return converged(*walker); });
    iterate(limitState, walkers, shrinkFactors[i % 4], page);
  }
  for (std::size_t w = 0; w < all.size(); ++w) starts[w] = std::move(all[w].point);
  return starts;
}

}  // namespace camc::sampling
