// Subset simulation. A population of samples moves through nested events "value < threshold", each about
// an eighth as probable as the one before, until it reaches the event to be measured. It finds small regions that
// sampling with a wider scatter misses. But it goes where the function's value falls, which may be away from the most
// probable region.
#pragma once

#include "runtime/sampling/budget.h"
#include "runtime/sampling/limit_state.h"

namespace camc::sampling {

struct SubsetRun {
  std::vector<Point> hits;     // roughly distributed as the variables are, given a hit
  double probability = 0;      // of a hit
  double lastThreshold = 0;    // the lowest threshold that was reached
  double lastProbability = 1;  // the probability of a value below it
  std::uint64_t evaluations = 0;
};

// Stops at the limit state's threshold, where the function is flat, or at the probability `floor`. Different values of
// `run` give independent runs.
SubsetRun runSubsetSimulation(LimitState& limitState, const Budget& budget, double floor, std::size_t run = 0);

// The fewest runs whose scatter gives a usable standard error.
inline constexpr std::size_t leastSubsetRuns = 8;

struct Mean {
  double value = 0;
  double error = 0;
};

// The mean of independent runs, repeated until it is precise or the budget is spent.
Mean averageSubsetRuns(LimitState& limitState, const Budget& budget);

}  // namespace camc::sampling
