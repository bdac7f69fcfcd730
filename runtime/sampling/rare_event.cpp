#include "runtime/sampling/rare_event.h"

#include "runtime/sampling/importance_density.h"

namespace camc::sampling {
namespace {

// From this probability up, importance sampling saves too little to repay the search for regions.
constexpr double commonProbability = 0.15;

// A second attempt or a longer run is made only if the budget has this many samples.
constexpr double ampleSamples = 1e5;

// In standard errors of the difference: how much higher subset simulation must be to win outright, and how much lower
// it may be and still win by being more precise.
constexpr double clearlyHigher = 4;
constexpr double clearlyLower = -3;

Measurement measurementOf(Tally tally, const char* method) {
  const double probability = tally.probability();
  const double error = tally.hits > 0 ? probability * tally.relativeError() : 1 / static_cast<double>(tally.samples);
  return {probability, error, method, std::move(tally)};
}

// Reduces the budget by the time that computing the weights takes, which matters for a mixture of many Gaussians.
Budget allowingFor(const Mixture& mixture, const LimitState& limitState, Budget budget) {
  const double slowdown = 1 + mixture.cost() / limitState.cost();
  budget.cheapSamples /= slowdown;
  budget.mostSamples /= slowdown;
  return budget;
}

Measurement sampleByImportance(LimitState& limitState, const Budget& budget, ImportanceDensity& density,
                               std::uint64_t samples) {
  constexpr std::size_t attempts = 3;
  for (std::size_t attempt = 1;; ++attempt) {
    density.improve();
    const Source source{density.mixture(), streamFor(Purpose::Final, attempt)};
    if (samples > 0) return measurementOf(draw(limitState, source, 0, samples), method::importance);

    const Budget allowed = allowingFor(source.mixture, limitState, budget);
    Tally tally;
    refine(limitState, source, allowed.limitedTo(std::max(2 * allowed.cheapSamples, allowed.mostSamples / 64)), tally);
    const double probability = tally.probability();
    if (tally.hits > 0 && probability < remoteProbability) return measurementOf(std::move(tally), method::importance);
    if (tally.hits > 0 && !tally.reliable() && attempt < attempts && budget.mostSamples > ampleSamples) {
      density.cover(tally.heaviest);
      continue;
    }
    const double needed = tally.relativeVariance() / square(budget.acceptableError);
    const bool crudeIsQuicker = tally.relativeVariance() / allowed.mostSamples > 1 / probability / budget.mostSamples;
    if (needed > static_cast<double>(tally.samples) && crudeIsQuicker)
      return measureByMonteCarlo(limitState, budget, 0);
    refine(limitState, source, allowed.limitedTo(std::max(allowed.mostSamples / 2, std::min(allowed.mostSamples, 2e4))),
           tally);
    return measurementOf(std::move(tally), method::importance);
  }
}

// Whether to prefer the estimate of subset simulation. A method that misses a region comes out too low, so a clearly
// higher estimate wins. Otherwise the more precise one does.
bool beats(const Mean& subset, const Measurement& other, double subsetError) {
  const double gap = (subset.value - other.probability) / std::hypot(subset.error, other.error);
  return gap > clearlyHigher || (gap > clearlyLower && subset.value > 0 && subsetError < other.error);
}

void consultSubsetSimulation(LimitState& limitState, const Budget& budget, Measurement& measurement) {
  // A short run first shows whether one this many times as long could win.
  constexpr double longerRun = 16;
  const Mean first = averageSubsetRuns(limitState, budget.limitedTo(budget.mostSamples / 4 / longerRun));

  if (!beats(first, measurement, first.error / std::sqrt(longerRun))) return;
  const Mean second = budget.mostSamples > ampleSamples
                          ? averageSubsetRuns(limitState, budget.limitedTo(budget.mostSamples / 4))
                          : first;
  if (!beats(second, measurement, second.error)) return;
  measurement.probability = second.value;
  measurement.error = second.error;
  measurement.method = method::subset;
}

}  // namespace

bool monteCarloSuffices(double probability, const Budget& budget) {
  return probability >= commonProbability || probability * budget.cheapSamples * square(budget.targetError) >= 1;
}

Measurement measureByMonteCarlo(LimitState& limitState, const Budget& budget, std::uint64_t samples) {
  const Source source{{}, streamFor(Purpose::Final)};
  Tally tally = draw(limitState, source, 0, samples);
  if (samples == 0) refine(limitState, source, budget, tally);
  return measurementOf(std::move(tally), method::crude);
}

Measurement measureRareEvent(LimitState& limitState, const Budget& budget, std::uint64_t samples) {
  FailureRegions found = findFailureRegions(limitState, budget);
  if (found.designPoints.empty()) {
    // Where the function is flat, no search can be led to a small region. Only chance finds it, so draw more samples.
    const bool plateau = found.subsetRun.lastProbability * budget.cheapSamples > 1;
    Measurement crude = measureByMonteCarlo(
        limitState, budget, samples > 0 ? samples : wholeBatches(budget.cheapSamples / (plateau ? 1 : 16)));
    if (crude.tally.hits == 0) {
      crude.error = std::min(crude.error, found.subsetRun.lastProbability);
      return crude;
    }
    found.designPoints.push_back(crude.tally.heaviest);
  }
  ImportanceDensity density(limitState, budget, found);
  Measurement measurement = sampleByImportance(limitState, budget, density, samples);
  measurement.mayMissRegions = measurement.method == method::importance && density.mayMissRegions();

  // A variance estimated from a few large weights is usually too small.
  if (measurement.method == method::importance && !measurement.tally.reliable()) measurement.error *= 2;
  const bool imprecise =
      measurement.error > 2 * budget.acceptableError * measurement.probability || !measurement.tally.reliable();
  const bool contradicted = found.subsetRun.probability > 10 * measurement.probability || measurement.mayMissRegions;
  const bool affordable =
      samples == 0 && static_cast<double>(found.subsetRun.evaluations * leastSubsetRuns) < budget.mostSamples;
  if ((imprecise || contradicted) && affordable && !found.subsetRun.hits.empty()) {
    consultSubsetSimulation(limitState, budget, measurement);
  }
  return measurement;
}

}  // namespace camc::sampling
