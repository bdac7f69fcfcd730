// Correlated variables, by the Nataf model: each is a function of one standard normal deviate, and the deviates are
// correlated by just so much that the variables have the Pearson correlation that was asked for. The methods still see
// independent deviates, which are mixed on their way to the function.
#pragma once

#include <span>

#include "runtime/sampling/estimate.h"

namespace camc::sampling {

// The deviates at which a variable's values must be given.
const std::vector<double>& natafDeviates();

struct DeviateCorrelation {
  double value = 0;   // NaN if the variables cannot have the correlation
  double least = -1;  // that they can have
  double most = 1;
};

DeviateCorrelation correlationOfDeviates(std::span<const double> first, std::span<const double> second, double pearson);

// Variables whose correlations cannot hold together, though without any one of them the rest can. Empty if all can.
std::vector<std::size_t> findContradiction(std::span<const Correlation> correlations);

// Says so. Pairs that are not stated count as uncorrelated.
std::string describeContradiction(std::span<const Correlation> correlations, std::span<const std::size_t> variables,
                                  std::span<const std::string> names);

// Runs `method` with the correlations. The shares are then those of the variables themselves, as Der Kiureghian's
// importance vector gives them: a variable has none for merely going with one that matters.
Estimate withCorrelations(const Sampling& sampling, std::vector<Correlation> correlations,
                          std::span<const std::string> names, const std::function<Estimate(const Sampling&)>& method);

}  // namespace camc::sampling
