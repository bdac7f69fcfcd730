#include "runtime/sampling/subset.h"

#include <algorithm>

namespace camc::sampling {
namespace {

constexpr std::size_t chainLength = 8;     // one member in this many survives a level, and starts a chain
constexpr std::size_t stepsPerMember = 2;  // thinning, to make a chain's members less alike
constexpr double wantedAcceptance = 0.4;   // the step size is tuned to it; near it, chains mix fastest

class Population {
 public:
  Population(LimitState& limitState, std::size_t size, std::size_t run)
      : limitState_(limitState),
        stream_(streamFor(Purpose::Subset, run)),
        points_(size, Point(limitState.variables())) {
    perturb(points_, 1);
    values_ = limitState_.at(points_);
  }

  std::size_t size() const { return points_.size(); }

  // The value that `part` of the members lie below.
  double quantile(double part) const {
    std::vector<double> values = values_;
    const auto rank = std::lround(part * static_cast<double>(size() - 1));
    std::nth_element(values.begin(), values.begin() + rank, values.end());
    return values[static_cast<std::size_t>(rank)];
  }

  std::vector<std::size_t> below(double threshold) const {
    std::vector<std::size_t> members;
    for (std::size_t i = 0; i < size(); ++i) {
      if (values_[i] < threshold) members.push_back(i);
    }
    return members;
  }

  const Point& operator[](std::size_t i) const { return points_[i]; }

  // Replaces the population by Markov chains that start at the survivors and stay below the threshold.
  void regrow(const std::vector<std::size_t>& survivors, double threshold) {
    const std::size_t chains = size() / chainLength;
    std::vector<Point> heads;
    std::vector<double> headValues;
    for (std::size_t c = 0; c < chains; ++c) {
      const std::size_t start = survivors[c * survivors.size() / chains];
      heads.push_back(points_[start]);
      headValues.push_back(values_[start]);
    }
    for (std::size_t link = 0; link < chainLength; ++link) {
      for (std::size_t step = 0; step < stepsPerMember; ++step) advance(heads, headValues, threshold);
      for (std::size_t c = 0; c < chains; ++c) {
        points_[link * chains + c] = heads[c];
        values_[link * chains + c] = headValues[c];
      }
    }
  }

 private:
  // A preconditioned Crank-Nicolson proposal. It preserves the standard normal density, so a move is rejected only for
  // crossing the threshold, however many variables there are.
  void perturb(std::vector<Point>& points, double step) {
    noise_.resize(points.size() * limitState_.variables());
    fillNormals(limitState_.address(stream_, page_++), noise_);
    const double memory = std::sqrt(1 - square(step));
    const double* noise = noise_.data();
    for (Point& point : points) {
      for (double& x : point) x = memory * x + step * *noise++;
    }
  }

  void advance(std::vector<Point>& heads, std::vector<double>& headValues, double threshold) {
    proposals_ = heads;
    perturb(proposals_, step_);
    const std::vector<double> values = limitState_.at(proposals_);
    double accepted = 0;
    for (std::size_t c = 0; c < heads.size(); ++c) {
      if (values[c] >= threshold) continue;
      heads[c].swap(proposals_[c]);
      headValues[c] = values[c];
      ++accepted;
    }
    step_ = std::min(1.0, step_ * std::exp(accepted / static_cast<double>(heads.size()) - wantedAcceptance));
  }

  LimitState& limitState_;
  std::uint32_t stream_;
  std::uint64_t page_ = 0;
  std::vector<Point> points_;
  std::vector<double> values_;
  std::vector<Point> proposals_;
  std::vector<double> noise_;
  double step_ = 0.6;
};

}  // namespace

SubsetRun runSubsetSimulation(LimitState& limitState, const Budget& budget, double floor, std::size_t run) {
  const std::uint64_t before = limitState.evaluations();
  Population population(limitState, std::max(budget.stepSamples / 8, chainLength * batchMultiple), run);
  const auto size = static_cast<double>(population.size());
  SubsetRun subsetRun;
  double chance = 1;
  while (true) {
    const double part = std::max(1.0 / chainLength, floor / chance);
    subsetRun.lastThreshold = population.quantile(std::min(part, 1.0));
    const std::vector<std::size_t> survivors = population.below(subsetRun.lastThreshold);
    subsetRun.lastProbability = chance * std::max(static_cast<double>(survivors.size()), 1.0) / size;
    if (subsetRun.lastThreshold <= limitState.threshold() || survivors.empty() || part > 1.0 / chainLength) break;
    population.regrow(survivors, subsetRun.lastThreshold);
    chance = subsetRun.lastProbability;
  }
  for (const std::size_t i : population.below(limitState.threshold())) subsetRun.hits.push_back(population[i]);
  subsetRun.probability = chance * static_cast<double>(subsetRun.hits.size()) / size;
  subsetRun.evaluations = limitState.evaluations() - before;
  return subsetRun;
}

Mean averageSubsetRuns(LimitState& limitState, const Budget& budget) {
  constexpr std::size_t runsToTrustError = 32;
  const std::uint64_t before = limitState.evaluations();
  double sum = 0;
  double sumOfSquares = 0;
  for (std::size_t run = 1;; ++run) {
    const double probability = runSubsetSimulation(limitState, budget, remoteProbability, run).probability;
    sum += probability;
    sumOfSquares += square(probability);
    if (run < leastSubsetRuns) continue;
    const auto runs = static_cast<double>(run);
    const Mean mean{sum / runs, std::sqrt(std::max(0.0, sumOfSquares / runs - square(sum / runs)) / (runs - 1))};
    const bool precise = run >= runsToTrustError && mean.error <= budget.acceptableError * mean.value;
    if (precise || static_cast<double>(limitState.evaluations() - before) >= budget.mostSamples) return mean;
  }
}

}  // namespace camc::sampling
