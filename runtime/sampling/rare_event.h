// The probability of an event too rare for crude Monte Carlo. First find its failure regions (failure_regions.h), then
// fit a density to them (importance_density.h) and sample from it. If that estimate is imprecise or doubtful, check it
// by subset simulation (subset.h).
#pragma once

#include "runtime/sampling/tally.h"

namespace camc::sampling {

namespace method {
inline constexpr const char* crude = "monte_carlo";
inline constexpr const char* importance = "importance_sampling";
inline constexpr const char* subset = "subset_simulation";
inline constexpr const char* form = "form";
}  // namespace method

struct Measurement {
  double probability = 0;
  double error = 0;  // one standard error; if nothing hit, the smallest probability that the search could have detected
  const char* method = method::crude;
  Tally tally;  // of the last run
  bool mayMissRegions = false;
};

// `samples` fixes the length of the last run, unless it is 0.
Measurement measureByMonteCarlo(LimitState& limitState, const Budget& budget, std::uint64_t samples);
Measurement measureRareEvent(LimitState& limitState, const Budget& budget, std::uint64_t samples);

// Whether crude Monte Carlo is the best method for an event of about this probability.
bool monteCarloSuffices(double probability, const Budget& budget);

}  // namespace camc::sampling
