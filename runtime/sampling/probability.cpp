// A short plain run tells which side of the condition is the rare one, and whether plain sampling will do.
#include <fmt/format.h>

#include "runtime/sampling/domain.h"
#include "runtime/sampling/form.h"
#include "runtime/sampling/rare.h"
#include "runtime/sampling/survey.h"

namespace camc::sampling {
namespace {

// A normal variable can be negative, so most formulas have some chance of leaving their domain. One this small does
// not stop a design whose risk is smaller still; it becomes the stated error.
constexpr double harmlessOutside = 1e-9;

Estimate certainty(Margin& margin) {
  const Tally tally = draw(margin, {}, 0, 1);
  Estimate estimate{.value = tally.probability(), .method = method::plain, .samples = 1};
  account(outsideOf(tally), 0, estimate);
  return estimate;
}

std::string caveatOf(const Measure& measure, const Sampling& sampling, bool complement) {
  const char* outcome = complement ? "the condition held in all" : "the condition held in none";
  if (measure.tally.hits == 0 && measure.probability == 0) {
    const auto samples = static_cast<double>(measure.tally.samples);
    if (sampling.method == Method::Automatic) {
      return fmt::format("{} of the samples, even with the scatter {} times as wide; that is a search, not a proof",
                         outcome, widestScatter);
    }
    return fmt::format(
        "{} of {} samples, which shows only that the probability is within {:.1g} of {} (95 % confidence); "
        "for a rare event leave out `method` and `samples`",
        outcome, measure.tally.samples, std::min(1.0, 3 / samples), complement ? 1 : 0);
  }
  if (measure.mayMissRegions && measure.probability >= remoteProbability) {
    return "the condition can come about in more ways than could be searched, so the rarer outcome may be likelier "
           "than this; "
           "compare with `method = \"monte_carlo\"`";
  }
  const double relative = measure.error / measure.probability;
  if (measure.probability == 0 || relative <= 1.5 * promisedError) return {};
  const char* remedy = sampling.samples > 0                    ? "raise `samples` or leave it out"
                       : sampling.method == Method::MonteCarlo ? "leave out `method`, or give `samples`"
                       : measure.probability < remoteProbability
                           ? "so remote a chance gets no more work"
                           : "more would take long: to insist, give `method = \"auto\"` and `samples`";
  return fmt::format("the standard error is {:.3g} % of {}, not the usual 1 %; {}", std::round(1000 * relative) / 10,
                     complement ? "1 minus the probability" : "the probability", remedy);
}

Estimate estimateOf(const Measure& measure, const Sampling& sampling, const Margin& margin) {
  const bool complement = margin.view() == View::Negated;
  return {.value = complement ? 1 - measure.probability : measure.probability,
          .error = measure.error,
          .method = measure.method,
          .samples =
              measure.method == method::plain && measure.tally.hits > 0 ? measure.tally.samples : margin.evaluations(),
          .shares = measure.tally.shares(),
          .caveat = caveatOf(measure, sampling, complement)};
}

Estimate byMonteCarlo(Margin& margin, const Effort& effort, const Sampling& sampling) {
  const Measure measure = measurePlainly(margin, effort, sampling.samples);
  Estimate estimate = estimateOf(measure, sampling, margin);
  estimate.samples = measure.tally.samples;
  if (!mayOverlook(margin, measure.tally)) account(outsideOf(measure.tally), measure.error, estimate);
  return estimate;
}

Estimate automatically(Margin& margin, const Effort& effort, const Sampling& sampling, const Tally& pilot) {
  constexpr std::uint64_t surelyTooMany = 20;
  const std::uint64_t rarer = std::min(pilot.hits, pilot.samples - pilot.hits - pilot.outside);
  const bool overlook = mayOverlook(margin, pilot);
  if (!overlook && pilot.outside >= surelyTooMany && pilot.outside > rarer / 10) {
    Estimate estimate{.method = method::plain, .samples = pilot.samples};
    account(outsideOf(pilot), 0, estimate);
    return estimate;
  }
  const Measure measure = plainSuffices(static_cast<double>(rarer) / static_cast<double>(pilot.samples), effort)
                              ? measurePlainly(margin, effort, sampling.samples)
                              : measureRare(margin, effort, sampling.samples);
  Estimate estimate = estimateOf(measure, sampling, margin);
  if (overlook) return estimate;

  const bool counted = measure.method == method::plain && measure.tally.hits > 0;
  const Outside outside = counted ? outsideOf(measure.tally) : searchOutside(margin, effort, pilot);
  // The search goes far afield; what it meets there is worth a word only if it bears on the result.
  if (!counted && pilot.outside == 0 && outside.probability <= measure.error / 100) return estimate;

  const double tolerated = std::max(measure.error, promisedError * measure.probability);
  estimate.error = std::max(estimate.error, outside.probability);
  if (outside.probability > tolerated) {
    estimate.caveat =
        fmt::format("a formula leaves its domain with a probability of {:.1g}, so the result is no surer than that",
                    outside.probability);
  }
  account(outside, std::max(tolerated, harmlessOutside), estimate);
  return estimate;
}

}  // namespace

Estimate probability(const Sampling& sampling) {
  Margin margin(sampling);
  if (sampling.variables == 0) return certainty(margin);
  if (sampling.method == Method::Form) return formProbability(margin);

  const Effort effort = Effort::forCost(margin.cost());
  const Tally pilot = draw(margin, {{}, streamFor(Purpose::Pilot)}, 0, effort.breadth);
  // A margin of exactly 0 is not negative, so it belongs to the complement.
  if (2 * pilot.hits > pilot.samples - pilot.outside)
    margin.aim(View::Negated, std::numeric_limits<double>::denorm_min());
  return sampling.method == Method::MonteCarlo ? byMonteCarlo(margin, effort, sampling)
                                               : automatically(margin, effort, sampling, pilot);
}

}  // namespace camc::sampling
