#include "runtime/sampling/rare.h"

#include "runtime/sampling/adaptation.h"

namespace camc::sampling {
namespace {

Measure measureOf(Tally tally, const char* method) {
  const double probability = tally.probability();
  const double error = tally.hits > 0 ? probability * tally.relativeError() : 1 / static_cast<double>(tally.samples);
  return {probability, error, method, std::move(tally)};
}

// Weighing samples takes time too, when the mixture has many parts.
Effort allowingFor(const Mixture& mixture, const Margin& margin, Effort effort) {
  const double slowdown = 1 + mixture.cost() / margin.cost();
  effort.easy /= slowdown;
  effort.most /= slowdown;
  return effort;
}

Measure sampleByImportance(Margin& margin, const Effort& effort, Adaptation& adaptation, std::uint64_t samples) {
  constexpr std::size_t attempts = 3;
  for (std::size_t attempt = 1;; ++attempt) {
    adaptation.improve();
    const Source source{adaptation.mixture(), streamFor(Purpose::Final, attempt)};
    if (samples > 0) return measureOf(draw(margin, source, 0, samples), method::importance);

    const Effort allowed = allowingFor(source.mixture, margin, effort);
    Tally tally;
    refine(margin, source, allowed.limitedTo(std::max(2 * allowed.easy, allowed.most / 64)), tally);
    const double probability = tally.probability();
    if (tally.hits > 0 && probability < remoteProbability) return measureOf(std::move(tally), method::importance);
    if (tally.hits > 0 && !tally.sound() && attempt < attempts && effort.most > 1e5) {
      adaptation.cover(tally.heaviest);
      continue;
    }
    const double needed = tally.spread() / square(effort.enough);
    const bool plainIsQuicker = tally.spread() / allowed.most > 1 / probability / effort.most;
    if (needed > static_cast<double>(tally.samples) && plainIsQuicker) return measurePlainly(margin, effort, 0);
    refine(margin, source, allowed.limitedTo(std::max(allowed.most / 2, std::min(allowed.most, 2e4))), tally);
    return measureOf(std::move(tally), method::importance);
  }
}

// Either method errs low when it misses a region, so one that is clearly higher wins, and else the more precise.
bool beats(const Mean& subset, const Measure& other, double subsetError) {
  const double gap = (subset.value - other.probability) / std::hypot(subset.error, other.error);
  return gap > 4 || (gap > -3 && subset.value > 0 && subsetError < other.error);
}

void consultSubsetSimulation(Margin& margin, const Effort& effort, Measure& measure) {
  constexpr double longerRun = 16;
  const Mean first = repeatDescents(margin, effort.limitedTo(effort.most / 4 / longerRun));

  if (!beats(first, measure, first.error / std::sqrt(longerRun))) return;
  const Mean second = effort.most > 1e5 ? repeatDescents(margin, effort.limitedTo(effort.most / 4)) : first;
  if (!beats(second, measure, second.error)) return;
  measure.probability = second.value;
  measure.error = second.error;
  measure.method = method::subset;
}

}  // namespace

bool plainSuffices(double probability, const Effort& effort) {
  return probability >= 0.15 || probability * effort.easy * square(effort.goal) >= 1;
}

Measure measurePlainly(Margin& margin, const Effort& effort, std::uint64_t samples) {
  const Source source{{}, streamFor(Purpose::Final)};
  Tally tally = draw(margin, source, 0, samples);
  if (samples == 0) refine(margin, source, effort, tally);
  return measureOf(std::move(tally), method::plain);
}

Measure measureRare(Margin& margin, const Effort& effort, std::uint64_t samples) {
  Survey found = survey(margin, effort);
  if (found.centres.empty()) {
    // A small region on a plateau is found only by luck, so give luck a little longer.
    const bool plateau = found.descent.lastChance * effort.easy > 1;
    Measure plain =
        measurePlainly(margin, effort, samples > 0 ? samples : wholeBatches(effort.easy / (plateau ? 1 : 16)));
    if (plain.tally.hits == 0) {
      plain.error = std::min(plain.error, found.descent.lastChance);
      return plain;
    }
    found.centres.push_back(plain.tally.heaviest);
  }
  Adaptation adaptation(margin, effort, found);
  Measure measure = sampleByImportance(margin, effort, adaptation, samples);
  measure.mayMissRegions = measure.method == method::importance && adaptation.mayMissRegions();
  // A sample variance that rests on a few weights is itself mostly too small.
  if (measure.method == method::importance && !measure.tally.sound()) measure.error *= 2;
  const bool imprecise = measure.error > 2 * effort.enough * measure.probability || !measure.tally.sound();
  const bool contradicted = found.descent.probability > 10 * measure.probability || measure.mayMissRegions;
  const bool affordable = samples == 0 && static_cast<double>(found.descent.evaluations * leastDescents) < effort.most;
  if ((imprecise || contradicted) && affordable && !found.descent.hits.empty()) {
    consultSubsetSimulation(margin, effort, measure);
  }
  return measure;
}

}  // namespace camc::sampling
