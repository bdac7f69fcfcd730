// Subset simulation: a population walks down the margin through nested sets, each about an eighth as likely as the one
// before. It finds small regions that widened scatter misses, but it follows the margin, which can mislead.
#pragma once

#include "runtime/sampling/effort.h"
#include "runtime/sampling/margin.h"

namespace camc::sampling {

struct Descent {
  std::vector<Point> hits;  // roughly distributed as the variables are, given a hit
  double probability = 0;   // of a hit
  double lastLevel = 0;     // the lowest that was reached,
  double lastChance = 1;    // and the probability of being below it
  std::uint64_t evaluations = 0;
};

// Stops at the margin's level, on a plateau, or on reaching the probability `floor`. Each `run` is independent.
Descent descend(Margin& margin, const Effort& effort, double floor, std::size_t run = 0);

inline constexpr std::size_t leastDescents = 8;

struct Mean {
  double value = 0;
  double error = 0;
};

// The mean probability of independent descents, repeated until it is precise or the effort is spent.
Mean repeatDescents(Margin& margin, const Effort& effort);

}  // namespace camc::sampling
