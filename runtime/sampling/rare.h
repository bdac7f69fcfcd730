// The probability of a set that plain sampling hits too seldom: a survey, then adaptive importance sampling, and other
// methods where they turn out to do better.
#pragma once

#include "runtime/sampling/tally.h"

namespace camc::sampling {

namespace method {
inline constexpr const char* plain = "monte_carlo";
inline constexpr const char* importance = "importance_sampling";
inline constexpr const char* subset = "subset_simulation";
inline constexpr const char* form = "form";
}  // namespace method

struct Measure {
  double probability = 0;
  double error = 0;  // without a hit, the least probability that the search could have seen
  const char* method = method::plain;
  Tally tally;  // of the last run
  bool mayMissRegions = false;
};

// `samples` fixes the length of the last run, unless it is 0.
Measure measurePlainly(Margin& margin, const Effort& effort, std::uint64_t samples);
Measure measureRare(Margin& margin, const Effort& effort, std::uint64_t samples);

// Whether plain sampling is the best way to measure a set of about this probability.
bool plainSuffices(double probability, const Effort& effort);

}  // namespace camc::sampling
