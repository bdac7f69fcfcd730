#include "runtime/sampling/subset.h"

#include <algorithm>

namespace camc::sampling {
namespace {

constexpr std::size_t chainLength = 8;
constexpr std::size_t stepsPerMember = 2;
constexpr double wantedAcceptance = 0.4;

class Population {
 public:
  Population(Margin& margin, std::size_t size, std::size_t run)
      : margin_(margin), stream_(streamFor(Purpose::Subset, run)), points_(size, Point(margin.variables())) {
    perturb(points_, 1);
    values_ = margin_.at(points_);
  }

  std::size_t size() const { return points_.size(); }

  // The value that `part` of the members lie below.
  double quantile(double part) const {
    std::vector<double> values = values_;
    const auto rank = std::lround(part * static_cast<double>(size() - 1));
    std::nth_element(values.begin(), values.begin() + rank, values.end());
    return values[static_cast<std::size_t>(rank)];
  }

  std::vector<std::size_t> below(double level) const {
    std::vector<std::size_t> members;
    for (std::size_t i = 0; i < size(); ++i) {
      if (values_[i] < level) members.push_back(i);
    }
    return members;
  }

  const Point& operator[](std::size_t i) const { return points_[i]; }

  // Replaces the population by Markov chains that start at the survivors and stay below the level.
  void regrow(const std::vector<std::size_t>& survivors, double level) {
    const std::size_t chains = size() / chainLength;
    std::vector<Point> heads;
    std::vector<double> headValues;
    for (std::size_t c = 0; c < chains; ++c) {
      const std::size_t start = survivors[c * survivors.size() / chains];
      heads.push_back(points_[start]);
      headValues.push_back(values_[start]);
    }
    for (std::size_t link = 0; link < chainLength; ++link) {
      for (std::size_t step = 0; step < stepsPerMember; ++step) advance(heads, headValues, level);
      for (std::size_t c = 0; c < chains; ++c) {
        points_[link * chains + c] = heads[c];
        values_[link * chains + c] = headValues[c];
      }
    }
  }

 private:
  // This move leaves the standard normal density as it is, so only the level can refuse it, in any dimension.
  void perturb(std::vector<Point>& points, double step) {
    noise_.resize(points.size() * margin_.variables());
    fillNormals(margin_.address(stream_, page_++), noise_);
    const double memory = std::sqrt(1 - square(step));
    const double* noise = noise_.data();
    for (Point& point : points) {
      for (double& x : point) x = memory * x + step * *noise++;
    }
  }

  void advance(std::vector<Point>& heads, std::vector<double>& headValues, double level) {
    proposals_ = heads;
    perturb(proposals_, step_);
    const std::vector<double> values = margin_.at(proposals_);
    double accepted = 0;
    for (std::size_t c = 0; c < heads.size(); ++c) {
      if (values[c] >= level) continue;
      heads[c].swap(proposals_[c]);
      headValues[c] = values[c];
      ++accepted;
    }
    step_ = std::min(1.0, step_ * std::exp(accepted / static_cast<double>(heads.size()) - wantedAcceptance));
  }

  Margin& margin_;
  std::uint32_t stream_;
  std::uint64_t page_ = 0;
  std::vector<Point> points_;
  std::vector<double> values_;
  std::vector<Point> proposals_;
  std::vector<double> noise_;
  double step_ = 0.6;
};

}  // namespace

Descent descend(Margin& margin, const Effort& effort, double floor, std::size_t run) {
  const std::uint64_t before = margin.evaluations();
  Population population(margin, std::max(effort.breadth / 8, chainLength * batchMultiple), run);
  const auto size = static_cast<double>(population.size());
  Descent descent;
  double chance = 1;
  while (true) {
    const double part = std::max(1.0 / chainLength, floor / chance);
    descent.lastLevel = population.quantile(std::min(part, 1.0));
    const std::vector<std::size_t> survivors = population.below(descent.lastLevel);
    descent.lastChance = chance * std::max(static_cast<double>(survivors.size()), 1.0) / size;
    if (descent.lastLevel <= margin.level() || survivors.empty() || part > 1.0 / chainLength) break;
    population.regrow(survivors, descent.lastLevel);
    chance = descent.lastChance;
  }
  for (const std::size_t i : population.below(margin.level())) descent.hits.push_back(population[i]);
  descent.probability = chance * static_cast<double>(descent.hits.size()) / size;
  descent.evaluations = margin.evaluations() - before;
  return descent;
}

Mean repeatDescents(Margin& margin, const Effort& effort) {
  constexpr std::size_t runsToTrustError = 32;
  const std::uint64_t before = margin.evaluations();
  double sum = 0;
  double sumOfSquares = 0;
  for (std::size_t run = 1;; ++run) {
    const double probability = descend(margin, effort, remoteProbability, run).probability;
    sum += probability;
    sumOfSquares += square(probability);
    if (run < leastDescents) continue;
    const auto runs = static_cast<double>(run);
    const Mean mean{sum / runs, std::sqrt(std::max(0.0, sumOfSquares / runs - square(sum / runs)) / (runs - 1))};
    const bool precise = run >= runsToTrustError && mean.error <= effort.enough * mean.value;
    if (precise || static_cast<double>(margin.evaluations() - before) >= effort.most) return mean;
  }
}

}  // namespace camc::sampling
