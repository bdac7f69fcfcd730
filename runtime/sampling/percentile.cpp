// A percentile is read from weighted samples of the nearer tail. A far tail needs importance sampling, with the density
// that suits the event "value < percentile". Since the percentile is not yet known, it is guessed, a density is fitted
// for the guess, and samples from that density correct the guess.
#include <fmt/format.h>

#include "runtime/sampling/domain.h"
#include "runtime/sampling/form.h"
#include "runtime/sampling/importance_density.h"
#include "runtime/sampling/rare_event.h"
#include "runtime/sampling/window.h"

namespace camc::sampling {
namespace {

// Bounds the memory that one run's values take.
constexpr double longestRun = 1U << 18U;

// A guess is good enough if the probability below it is within these multiples of the wanted one.
constexpr double lowestTailRatio = 0.7;
constexpr double highestTailRatio = 3;

// With a larger relative error in the tail's probability, there is no estimate.
constexpr double worstRelativeError = 0.5;

// A better guess at the percentile. It always has a few samples below it, so that the next round has hits to start
// from.
double nextGuess(LimitState& limitState, const Budget& budget, const Mixture& mixture, double tail, std::size_t round) {
  constexpr std::size_t leastBelow = 8;
  limitState.setEvent(limitState.view(), infinity);
  Tally run =
      draw(limitState, {mixture, streamFor(Purpose::Pilot, round + 1)}, 0, 2 * budget.stepSamples, Keep::Values);
  std::ranges::sort(run.kept, {}, &Hit::value);
  double weight = 0;
  for (std::size_t i = 0; i < run.kept.size(); ++i) {
    weight += std::exp(run.kept[i].logWeight - std::log(tail));
    if (weight >= static_cast<double>(run.samples) && i >= leastBelow) return run.kept[i].value;
  }
  return run.kept.empty() ? infinity : run.kept.back().value;
}

Mixture mixtureForTail(LimitState& limitState, const Budget& budget, double tail) {
  constexpr std::size_t mostRounds = 40;
  limitState.setEvent(limitState.view(), -infinity);
  double guess = runSubsetSimulation(limitState, budget, std::max(tail, remoteProbability)).lastThreshold;
  Mixture mixture;
  for (std::size_t round = 0; round < mostRounds; ++round) {
    const double threshold = std::nextafter(guess, infinity);
    limitState.setEvent(limitState.view(), threshold);
    const FailureRegions found = findFailureRegions(limitState, budget);
    if (found.designPoints.empty()) break;
    ImportanceDensity density(limitState, budget, found);
    density.improve();
    mixture = density.mixture();

    const double ratio =
        draw(limitState, {mixture, streamFor(Purpose::Pilot)}, 0, budget.stepSamples).probability() / tail;
    if ((ratio > lowestTailRatio && ratio < highestTailRatio) ||
        static_cast<double>(limitState.evaluations()) > 2 * budget.mostSamples)
      break;
    const double next = nextGuess(limitState, budget, mixture, tail, round);
    if (next == guess) break;
    guess = next;
  }
  return mixture;
}

// Samples into the window until the percentile is precise. Returns the tally of all the runs.
Tally sample(LimitState& limitState, const Budget& budget, const Source& source, std::uint64_t samples,
             QuantileWindow& window) {
  const double least = budget.leastSamples();
  Tally total;
  while (true) {
    const auto drawn = static_cast<double>(total.samples);
    const double wanted = samples > 0     ? static_cast<double>(samples)
                          : drawn < least ? least
                                          : budget.samplesFor(window.relativeVariance());
    const bool tied = samples == 0 && drawn >= least && window.tied();
    if (tied || wanted <= drawn * (samples > 0 ? 1 : leastExtension)) return total;
    std::uint64_t count = wholeBatches(std::min({wanted - drawn, std::max(3 * drawn, 2048.0), longestRun}));
    if (samples > 0) count = std::min(count, samples - total.samples);

    limitState.setEvent(limitState.view(), window.top());
    const bool narrowed = window.top() < infinity;
    Tally run = draw(limitState, source, total.samples, count, Keep::Values);
    window.add(run);
    run.kept.clear();
    // Until the window has an upper limit every sample is a hit, and such hits would dilute the variables' importances.
    if (!narrowed) run.hits = 0;
    total.add(std::move(run));
  }
}

// The samples outside the domain. `crudeRun` is the estimate's own run if that was crude Monte Carlo, and otherwise
// null.
OutsideDomain outsideBeside(LimitState& limitState, const Budget& budget, const Tally* crudeRun) {
  const Tally crude =
      crudeRun != nullptr ? *crudeRun : draw(limitState, {{}, streamFor(Purpose::Pilot)}, 0, budget.stepSamples);
  if (mayIgnoreOutside(limitState, crude)) return {};
  return crudeRun != nullptr ? outsideOf(crude) : searchOutside(limitState, budget, crude);
}

const char* remedy(const Sampling& sampling) {
  return sampling.method == Method::MonteCarlo ? "raise `samples`, or leave out `method` and `samples`"
                                               : "to insist, give `method = \"auto\"` and more `samples`";
}

std::string caveatOf(const QuantileWindow& window, const Sampling& sampling) {
  const double relative = window.relativeError();
  if (relative <= errorNeedingCaveat || window.tied()) return {};
  return fmt::format("the chance of passing this value has a standard error of {:.3g} %, not the usual 1 %; {}",
                     std::round(1000 * relative) / 10, remedy(sampling));
}

Estimate fault(std::string why) { return {.value = notANumber, .method = method::crude, .fault = std::move(why)}; }

Estimate constant(LimitState& limitState) {
  const double value = limitState.at(std::vector<Point>(1)).front();
  return {.value = limitState.leftDomain() ? notANumber : value,
          .method = method::crude,
          .samples = 1,
          .outsideDomain = limitState.leftDomain() ? 1U : 0U};
}

}  // namespace

Estimate percentile(const Sampling& sampling, double fraction) {
  if (!(fraction > 0 && fraction < 1)) return fault("a percentile must lie strictly between 0 % and 100 %");
  LimitState limitState(sampling);
  if (sampling.variables == 0) return constant(limitState);
  if (sampling.method == Method::Form) return formPercentile(limitState, fraction);

  const double tail = std::min(fraction, 1 - fraction);
  const double sign = fraction > 0.5 ? -1 : 1;
  const Budget budget = Budget::forCost(limitState.cost() + 10);
  limitState.setEvent(sign < 0 ? View::Negated : View::Direct, -infinity);
  const bool automatic = sampling.method == Method::Automatic;
  const Source source{
      automatic && !monteCarloSuffices(tail, budget) ? mixtureForTail(limitState, budget, tail) : Mixture(),
      streamFor(Purpose::Final)};
  QuantileWindow window(tail);
  const Tally tally = sample(limitState, budget, source, sampling.samples, window);

  const bool crude = source.mixture.crude();
  const OutsideDomain outside = outsideBeside(limitState, budget, crude ? &tally : nullptr);
  const double relative = window.relativeError();
  Estimate estimate{.value = sign * window.value(),
                    .error = window.errorFor(std::max(relative, outside.probability / tail)),
                    .method = crude ? method::crude : method::importance,
                    .samples = crude ? tally.samples : limitState.evaluations(),
                    .caveat = caveatOf(window, sampling)};
  tally.giveShares(estimate);
  if (crude || outside.probability > relative * tail / 100) {
    recordOutside(outside, tail * std::min(worstRelativeError, std::max(relative, automatic ? promisedError : 0)),
                  estimate);
    if (std::isnan(estimate.value)) return estimate;
  }
  if (!window.bracketed() || (relative > worstRelativeError && !window.tied())) {
    return fault(
        fmt::format("too few of the {} samples reach so far into the tail; {}", tally.samples, remedy(sampling)));
  }
  return estimate;
}

}  // namespace camc::sampling
