#include "runtime/sampling/nearest.h"

#include <algorithm>

namespace camc::sampling {
namespace {

constexpr double differenceStep = 1e-3;
constexpr std::size_t turnsTried = 8;
constexpr int halvings = 12;

// An iteration that raises the logarithm of the density by less than this has stalled.
constexpr double leastGain = 0.02;
constexpr int mostStalls = 4;

struct Walker {
  Point point;
  Point downhill;  // empty where the margin is flat
  int stalls = 0;
};

using Walkers = std::vector<Walker*>;

void findSlopes(Margin& margin, const Walkers& walkers) {
  const std::size_t variables = margin.variables();
  std::vector<Point> probes;
  for (Walker* walker : walkers) {
    probes.assign(variables + 1, walker->point);
    for (std::size_t k = 0; k < variables; ++k) probes[k][k] += std::copysign(differenceStep, probes[k][k]);
    const std::vector<double> values = margin.at(probes);
    Point downhill(variables);
    for (std::size_t k = 0; k < variables; ++k) {
      downhill[k] = (values.back() - values[k]) * std::copysign(1.0, walker->point[k]);
    }
    const double size = length(downhill);
    walker->downhill = std::isfinite(size) && size > 0 ? scaled(downhill, 1 / size) : Point();
  }
}

bool arrived(const Walker& walker) {
  const double radius = length(walker.point);
  if (radius < 0.01 || walker.stalls >= mostStalls) return true;
  return !walker.downhill.empty() && distance(scaled(walker.downhill, radius), walker.point) < 0.05;
}

// Moves each walker along its ray to where the hits end.
void moveInwards(Margin& margin, const Walkers& walkers) {
  std::vector<double> inside(walkers.size(), 1);
  std::vector<Point> probes(walkers.size());
  double step = 1;
  for (int halving = 0; halving < halvings; ++halving) {
    step /= 2;
    for (std::size_t w = 0; w < walkers.size(); ++w) probes[w] = scaled(walkers[w]->point, inside[w] - step);
    const std::vector<double> values = margin.at(probes);
    for (std::size_t w = 0; w < walkers.size(); ++w) inside[w] -= margin.hit(values[w]) ? step : 0;
  }
  for (std::size_t w = 0; w < walkers.size(); ++w) walkers[w]->point = scaled(walkers[w]->point, inside[w]);
}

// Shrinks one variable at a time. This clears out those that a region does not depend on, without any gradient.
void shrinkVariables(Margin& margin, const Walkers& walkers, double factor) {
  std::vector<Point> probes;
  for (const Walker* walker : walkers) probes.push_back(walker->point);
  for (std::size_t k = 0; k < margin.variables(); ++k) {
    for (Point& probe : probes) probe[k] *= factor;
    const std::vector<double> values = margin.at(probes);
    for (std::size_t w = 0; w < walkers.size(); ++w) {
      if (margin.hit(values[w])) walkers[w]->point[k] = probes[w][k];
      probes[w][k] = walkers[w]->point[k];
    }
  }
}

// Tries large and small turns at the same radius, and takes the one that lies deepest among the hits.
void turn(Margin& margin, const Walkers& walkers, std::uint64_t& page) {
  std::vector<Point> probes;
  Point noise(margin.variables());
  for (const Walker* walker : walkers) {
    const double radius = length(walker->point);
    const bool guided = !walker->downhill.empty() && walker->stalls == 0;
    double part = guided ? 1 : 0.4;
    for (std::size_t t = 0; t < turnsTried; ++t, part *= guided ? 0.5 : 0.65) {
      if (!guided) fillNormals(margin.address(streamFor(Purpose::Approach), page++), noise);
      const Point goal = withLength(guided ? walker->downhill : noise, radius);
      probes.push_back(withLength(between(walker->point, goal, part), radius));
    }
  }
  const std::vector<double> values = margin.at(probes);
  for (std::size_t w = 0; w < walkers.size(); ++w) {
    const double* best = std::min_element(&values[w * turnsTried], &values[w * turnsTried] + turnsTried);
    if (margin.hit(*best)) walkers[w]->point = probes[static_cast<std::size_t>(best - values.data())];
  }
}

void iterate(Margin& margin, const Walkers& walkers, double shrinkFactor, std::uint64_t& page) {
  std::vector<double> before;
  Walkers unguided;
  for (Walker* walker : walkers) {
    before.push_back(dot(walker->point, walker->point));
    if (walker->downhill.empty() || walker->stalls > 0) unguided.push_back(walker);
  }
  shrinkVariables(margin, unguided, shrinkFactor);
  turn(margin, walkers, page);
  moveInwards(margin, walkers);
  for (std::size_t w = 0; w < walkers.size(); ++w) {
    const double gain = (before[w] - dot(walkers[w]->point, walkers[w]->point)) / 2;
    walkers[w]->stalls = gain < leastGain ? walkers[w]->stalls + 1 : 0;
  }
}

}  // namespace

std::vector<Point> nearestHits(Margin& margin, const Effort& effort, std::vector<Point> starts) {
  constexpr int mostIterations = 40;
  constexpr double shrinkFactors[] = {0, 0.5, 0.8, 0.95};
  std::vector<Walker> all(starts.size());
  Walkers walkers;
  for (std::size_t w = 0; w < all.size(); ++w) {
    all[w].point = std::move(starts[w]);
    walkers.push_back(&all[w]);
  }
  const std::uint64_t limit = margin.evaluations() + static_cast<std::uint64_t>(effort.most / 16);
  std::uint64_t page = 0;
  moveInwards(margin, walkers);
  for (int i = 0; i < mostIterations && !walkers.empty() && margin.evaluations() < limit; ++i) {
    findSlopes(margin, walkers);
    std::erase_if(walkers, [](const Walker* walker) { return arrived(*walker); });
    iterate(margin, walkers, shrinkFactors[i % 4], page);
  }
  for (std::size_t w = 0; w < all.size(); ++w) starts[w] = std::move(all[w].point);
  return starts;
}

}  // namespace camc::sampling
