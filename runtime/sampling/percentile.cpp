// A percentile is read from weighted samples of the nearer tail. For a far tail the sampling density is the one that
// would measure the probability of passing the percentile, which is found by guessing it and correcting the guess.
#include <fmt/format.h>

#include "runtime/sampling/adaptation.h"
#include "runtime/sampling/domain.h"
#include "runtime/sampling/form.h"
#include "runtime/sampling/rare.h"
#include "runtime/sampling/window.h"

namespace camc::sampling {
namespace {

// Bounds the memory that one run's values take.
constexpr double longestRun = 1U << 18U;

// A better guess at the percentile, no further out than the samples can vouch for.
double nextGuess(Margin& margin, const Effort& effort, const Mixture& mixture, double tail, std::size_t round) {
  constexpr std::size_t leastBelow = 8;
  margin.aim(margin.view(), infinity);
  Tally run = draw(margin, {mixture, streamFor(Purpose::Pilot, round + 1)}, 0, 2 * effort.breadth, Keep::Values);
  std::ranges::sort(run.kept, {}, &Hit::value);
  double weight = 0;
  for (std::size_t i = 0; i < run.kept.size(); ++i) {
    weight += std::exp(run.kept[i].logWeight - std::log(tail));
    if (weight >= static_cast<double>(run.samples) && i >= leastBelow) return run.kept[i].value;
  }
  return run.kept.empty() ? infinity : run.kept.back().value;
}

Mixture mixtureForTail(Margin& margin, const Effort& effort, double tail) {
  constexpr std::size_t mostRounds = 40;
  margin.aim(margin.view(), -infinity);
  double guess = descend(margin, effort, std::max(tail, remoteProbability)).lastLevel;
  Mixture mixture;
  for (std::size_t round = 0; round < mostRounds; ++round) {
    const double level = std::nextafter(guess, infinity);
    margin.aim(margin.view(), level);
    const Survey found = survey(margin, effort);
    if (found.centres.empty()) break;
    Adaptation adaptation(margin, effort, found);
    adaptation.improve();
    mixture = adaptation.mixture();

    const double ratio = draw(margin, {mixture, streamFor(Purpose::Pilot)}, 0, effort.breadth).probability() / tail;
    if ((ratio > 0.7 && ratio < 3) || static_cast<double>(margin.evaluations()) > 2 * effort.most) break;
    const double next = nextGuess(margin, effort, mixture, tail, round);
    if (next == guess) break;
    guess = next;
  }
  return mixture;
}

// Fills the window, and gives the sums of the last run with the counts of all.
Tally sample(Margin& margin, const Effort& effort, const Source& source, std::uint64_t samples,
             QuantileWindow& window) {
  const double least = std::max(static_cast<double>(effort.breadth), std::min(effort.easy / 2, 1e5));
  Tally total;
  while (true) {
    const auto drawn = static_cast<double>(total.samples);
    const double wanted = samples > 0     ? static_cast<double>(samples)
                          : drawn < least ? least
                                          : effort.samplesFor(window.spread());
    const bool tied = samples == 0 && drawn >= least && window.tied();
    if (tied || wanted <= drawn * (samples > 0 ? 1 : 1.02)) return total;
    std::uint64_t count = wholeBatches(std::min({wanted - drawn, std::max(3 * drawn, 2048.0), longestRun}));
    if (samples > 0) count = std::min(count, samples - total.samples);

    margin.aim(margin.view(), window.top());
    const bool narrowed = window.top() < infinity;
    Tally run = draw(margin, source, total.samples, count, Keep::Values);
    window.add(run);
    run.kept.clear();
    // Before the window has a top every sample hits, which says nothing of what drives the tail.
    if (!narrowed) run.hits = 0;
    total.add(std::move(run));
  }
}

// `plainRun` is the estimate's own run, if that was plain.
Outside outsideBeside(Margin& margin, const Effort& effort, const Tally* plainRun) {
  const Tally plain =
      plainRun != nullptr ? *plainRun : draw(margin, {{}, streamFor(Purpose::Pilot)}, 0, effort.breadth);
  if (mayOverlook(margin, plain)) return {};
  return plainRun != nullptr ? outsideOf(plain) : searchOutside(margin, effort, plain);
}

const char* remedy(const Sampling& sampling) {
  return sampling.method == Method::MonteCarlo ? "raise `samples`, or leave out `method` and `samples`"
                                               : "to insist, give `method = \"auto\"` and more `samples`";
}

std::string caveatOf(const QuantileWindow& window, const Sampling& sampling) {
  const double relative = window.relativeError();
  if (relative <= 1.5 * promisedError || window.tied()) return {};
  return fmt::format("the chance of passing this value has a standard error of {:.3g} %, not the usual 1 %; {}",
                     std::round(1000 * relative) / 10, remedy(sampling));
}

Estimate fault(std::string why) { return {.value = notANumber, .method = method::plain, .fault = std::move(why)}; }

Estimate constant(Margin& margin) {
  const double value = margin.at(std::vector<Point>(1)).front();
  return {.value = margin.leftDomain() ? notANumber : value,
          .method = method::plain,
          .samples = 1,
          .outsideDomain = margin.leftDomain() ? 1U : 0U};
}

}  // namespace

Estimate percentile(const Sampling& sampling, double fraction) {
  if (!(fraction > 0 && fraction < 1)) return fault("a percentile must lie strictly between 0 % and 100 %");
  Margin margin(sampling);
  if (sampling.variables == 0) return constant(margin);
  if (sampling.method == Method::Form) return formPercentile(margin, fraction);

  const double tail = std::min(fraction, 1 - fraction);
  const double sign = fraction > 0.5 ? -1 : 1;
  const Effort effort = Effort::forCost(margin.cost() + 10);
  margin.aim(sign < 0 ? View::Negated : View::Direct, -infinity);
  const bool automatic = sampling.method == Method::Automatic;
  const Source source{automatic && !plainSuffices(tail, effort) ? mixtureForTail(margin, effort, tail) : Mixture(),
                      streamFor(Purpose::Final)};
  QuantileWindow window(tail);
  const Tally tally = sample(margin, effort, source, sampling.samples, window);

  const bool plain = source.mixture.plain();
  const Outside outside = outsideBeside(margin, effort, plain ? &tally : nullptr);
  const double relative = window.relativeError();
  Estimate estimate{.value = sign * window.value(),
                    .error = window.errorFor(std::max(relative, outside.probability / tail)),
                    .method = plain ? method::plain : method::importance,
                    .samples = plain ? tally.samples : margin.evaluations(),
                    .shares = tally.shares(),
                    .caveat = caveatOf(window, sampling)};
  if (plain || outside.probability > relative * tail / 100) {
    account(outside, tail * std::min(0.5, std::max(relative, automatic ? promisedError : 0)), estimate);
    if (std::isnan(estimate.value)) return estimate;
  }
  if (!window.surrounded() || (relative > 0.5 && !window.tied())) {
    return fault(
        fmt::format("too few of the {} samples reach so far into the tail; {}", tally.samples, remedy(sampling)));
  }
  return estimate;
}

}  // namespace camc::sampling
