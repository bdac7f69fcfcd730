// Chooses the method for a probability. A short pilot run of crude Monte Carlo shows whether the condition or its
// complement is the rarer, which is the one to measure, and whether it is common enough for crude Monte Carlo.
#include <fmt/format.h>

#include "runtime/sampling/domain.h"
#include "runtime/sampling/failure_regions.h"
#include "runtime/sampling/form.h"
#include "runtime/sampling/rare_event.h"

namespace camc::sampling {
namespace {

// A normal variable can take any value, so most formulas have some chance of leaving their domain. Up to this
// probability that never voids the estimate, however small the estimate is. It is stated as the error instead.
constexpr double harmlessOutside = 1e-9;

Estimate certainty(LimitState& limitState) {
  const Tally tally = draw(limitState, {}, 0, 1);
  Estimate estimate{.value = tally.probability(), .method = method::crude, .samples = 1};
  recordOutside(outsideOf(tally), 0, estimate);
  return estimate;
}

std::string caveatOf(const Measurement& measurement, const Sampling& sampling, bool complement) {
  const char* outcome = complement ? "the condition held in all" : "the condition held in none";
  if (measurement.tally.hits == 0 && measurement.probability == 0) {
    const auto samples = static_cast<double>(measurement.tally.samples);
    if (sampling.method == Method::Automatic) {
      return fmt::format("{} of the samples, even with the scatter {} times as wide; that is a search, not a proof",
                         outcome, widestScatter);
    }
    return fmt::format(
        "{} of {} samples, which shows only that the probability is within {:.1g} of {} (95 % confidence); "
        "for a rare event leave out `method` and `samples`",
        outcome, measurement.tally.samples, std::min(1.0, 3 / samples), complement ? 1 : 0);
  }
  if (measurement.mayMissRegions && measurement.probability >= remoteProbability) {
    return "the condition can come about in more ways than could be searched, so the rarer outcome may be likelier "
           "than this; "
           "compare with `method = \"monte_carlo\"`";
  }
  const double relative = measurement.error / measurement.probability;
  if (measurement.probability == 0 || relative <= errorNeedingCaveat) return {};
  const char* remedy = sampling.samples > 0                    ? "raise `samples` or leave it out"
                       : sampling.method == Method::MonteCarlo ? "leave out `method`, or give `samples`"
                       : measurement.probability < remoteProbability
                           ? "so remote a chance gets no more work"
                           : "more would take long: to insist, give `method = \"auto\"` and `samples`";
  return fmt::format("the standard error is {:.3g} % of {}, not the usual 1 %; {}", std::round(1000 * relative) / 10,
                     complement ? "1 minus the probability" : "the probability", remedy);
}

Estimate estimateOf(const Measurement& measurement, const Sampling& sampling, const LimitState& limitState) {
  const bool complement = limitState.view() == View::Negated;
  Estimate estimate{.value = complement ? 1 - measurement.probability : measurement.probability,
                    .error = measurement.error,
                    .method = measurement.method,
                    .samples = measurement.method == method::crude && measurement.tally.hits > 0
                                   ? measurement.tally.samples
                                   : limitState.evaluations(),
                    .caveat = caveatOf(measurement, sampling, complement)};
  measurement.tally.giveShares(estimate);
  return estimate;
}

Estimate byMonteCarlo(LimitState& limitState, const Budget& budget, const Sampling& sampling) {
  const Measurement measurement = measureByMonteCarlo(limitState, budget, sampling.samples);
  Estimate estimate = estimateOf(measurement, sampling, limitState);
  estimate.samples = measurement.tally.samples;
  if (!mayIgnoreOutside(limitState, measurement.tally))
    recordOutside(outsideOf(measurement.tally), measurement.error, estimate);
  return estimate;
}

Estimate automatically(LimitState& limitState, const Budget& budget, const Sampling& sampling, const Tally& pilot) {
  constexpr std::uint64_t surelyTooMany = 20;  // samples outside the domain: so many in a pilot are no accident
  const std::uint64_t rarer = std::min(pilot.hits, pilot.samples - pilot.hits - pilot.outside);
  const bool ignoreOutside = mayIgnoreOutside(limitState, pilot);
  if (!ignoreOutside && pilot.outside >= surelyTooMany && pilot.outside > rarer / 10) {
    Estimate estimate{.method = method::crude, .samples = pilot.samples};
    recordOutside(outsideOf(pilot), 0, estimate);
    return estimate;
  }
  const Measurement measurement =
      monteCarloSuffices(static_cast<double>(rarer) / static_cast<double>(pilot.samples), budget)
          ? measureByMonteCarlo(limitState, budget, sampling.samples)
          : measureRareEvent(limitState, budget, sampling.samples);
  Estimate estimate = estimateOf(measurement, sampling, limitState);
  if (ignoreOutside) return estimate;

  const bool counted = measurement.method == method::crude && measurement.tally.hits > 0;
  const OutsideDomain outside = counted ? outsideOf(measurement.tally) : searchOutside(limitState, budget, pilot);
  // The search for regions visits very improbable points. Report those outside the domain only if they affect the
  // result.
  if (!counted && pilot.outside == 0 && outside.probability <= measurement.error / 100) return estimate;

  const double tolerated = std::max(measurement.error, promisedError * measurement.probability);
  estimate.error = std::max(estimate.error, outside.probability);
  if (outside.probability > tolerated) {
    estimate.caveat =
        fmt::format("a formula leaves its domain with a probability of {:.1g}, so the result is no surer than that",
                    outside.probability);
  }
  recordOutside(outside, std::max(tolerated, harmlessOutside), estimate);
  return estimate;
}

}  // namespace

Estimate probability(const Sampling& sampling) {
  LimitState limitState(sampling);
  if (sampling.variables == 0) return certainty(limitState);
  if (sampling.method == Method::Form) return formProbability(limitState);

  const Budget budget = Budget::forCost(limitState.cost());
  const Tally pilot = draw(limitState, {{}, streamFor(Purpose::Pilot)}, 0, budget.stepSamples);
  // A value of exactly 0 is not negative, so it belongs to the complement.
  if (2 * pilot.hits > pilot.samples - pilot.outside)
    limitState.setEvent(View::Negated, std::numeric_limits<double>::denorm_min());
  return sampling.method == Method::MonteCarlo ? byMonteCarlo(limitState, budget, sampling)
                                               : automatically(limitState, budget, sampling, pilot);
}

}  // namespace camc::sampling
