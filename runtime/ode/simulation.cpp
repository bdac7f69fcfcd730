#include "runtime/ode/simulation.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>
#include <span>

#include "runtime/ode/run.h"

namespace camc::ode {
namespace {

using Status = SimulationStatus;

// The relative error that the manual promises. An answer that stays ten times further off is refused.
constexpr double promisedError = 1e-6;
constexpr double refusedError = 10 * promisedError;
// The rounding that adds up over a run, as a share of the largest value. Two runs can agree without showing it.
constexpr double roundingInRun = 1e-13;
// A rough run may always take this many steps, however few the usual run takes.
constexpr double leastRoughSteps = 3e4;

// Each run's tolerance is a hundred times tighter than the last. To be safe, its error is taken as only five times
// less.
constexpr double leastGain = 5;
constexpr std::array<RunSettings, 4> runs{{
    {.tolerance = 1e-6, .smallestSize = 1e-2, .fewestSteps = 40, .mostBend = 4e-2},
    {.tolerance = 1e-8, .smallestSize = 1e-2, .fewestSteps = 110, .mostBend = 1e-2},
    {.tolerance = 1e-10, .smallestSize = 1e-3, .fewestSteps = 300, .mostBend = 2e-3},
    {.tolerance = 1e-12, .smallestSize = 1e-20, .fewestSteps = 800, .mostBend = 4e-4},
}};

// A tolerance a hundred times tighter takes about three times the steps. A run that needs far more is fighting
// rounding.
constexpr std::size_t stepsPerEarlierStep = 10;
constexpr std::size_t spareSteps = 20'000;
constexpr std::size_t spareStepsToFollowDown = 5'000;
constexpr int mostNoisyStates = 3;
// Two runs that differ by this share of their answer will not come to agree.
constexpr double hopelessError = 0.2;

// For the points of a search that are far from its answer, where only the sign matters.
constexpr RunSettings roughRun{
    .tolerance = 1e-5, .smallestSize = 1e-2, .fewestSteps = 40, .mostBend = 4e-2, .stepsPerForecast = 2000};

bool ranToAnAnswer(const Simulation& simulation) {
  return simulation.status == Status::Done || simulation.status == Status::NeverHappens;
}

double errorOfLater(const Simulation& earlier, const Simulation& later) {
  if (earlier.status != later.status) return std::numeric_limits<double>::infinity();
  return earlier.value == later.value ? 0 : std::abs(later.value - earlier.value) / leastGain;
}

// What the error is measured against. An answer near zero can be accurate only relative to how large the value has
// been.
double scaleOf(const RunOutcome& run, Question question) {
  return question == Question::TimeWhen ? run.simulation.value : run.largestObserved;
}

bool hasRisen(const RunOutcome& run) { return std::ranges::any_of(run.states, &StateHistory::hasRisen); }

bool isAsPromised(const Simulation& simulation, double error) {
  return error <= promisedError * std::abs(simulation.value);
}

RunSettings after(const RunOutcome& earlier, RunSettings settings, std::size_t spare) {
  settings.mostSteps = spare + stepsPerEarlierStep * earlier.steps;
  return settings;
}

// Runs in which the states that sank in `usual` keep their relative error. That is not the rule, because it takes many
// steps, and because a state may have sunk into its own rounding. Such a state is found out by halting the run, and is
// left alone in the next. Nothing if the runs come to no answer that is as good as promised.
std::optional<Simulation> followDown(const RunOutcome& usual, const Dynamics& dynamics, Question question,
                                     double until) {
  std::vector<std::size_t> sunk;
  for (std::size_t i = 0; i < usual.states.size(); ++i) {
    if (usual.states[i].hasSunk) sunk.push_back(i);
  }
  std::optional<RunOutcome> best;
  int noisyStates = 0;
  for (std::size_t rung = 0; rung < runs.size() && !sunk.empty();) {
    RunSettings settings = after(best ? *best : usual, runs[rung], spareStepsToFollowDown);
    settings.followedDown = sunk;
    RunOutcome run = runOnce(dynamics, question, until, settings, best ? &*best : nullptr);
    Simulation& result = run.simulation;
    if (!ranToAnAnswer(result)) {
      if (result.status != Status::TooStiff || ++noisyStates > mostNoisyStates || std::erase(sunk, result.state) == 0)
        break;
      continue;
    }
    if (best) {
      const double error = errorOfLater(best->simulation, result);
      result.error = std::isinf(result.value) ? 0 : promisedError * std::abs(result.value);
      if (isAsPromised(result, error)) return result;
      if (error > hopelessError * std::abs(result.value)) break;
    }
    best = std::move(run);
    ++rung;
  }
  return std::nullopt;
}

Simulation runUntilAgreed(const Dynamics& dynamics, Question question, double until) {
  RunOutcome best = runOnce(dynamics, question, until, runs.front(), nullptr);
  // A state that has sunk may stray below zero, and the motion then go wrong altogether.
  const auto unlessSunk = [&](const RunOutcome& failed) {
    const Status status = failed.simulation.status;
    if (status != Status::BlowsUp && status != Status::LeftDomain) return failed.simulation;
    return followDown(failed, dynamics, question, until).value_or(failed.simulation);
  };
  if (!ranToAnAnswer(best.simulation)) return unlessSunk(best);
  double error = 0;
  for (const RunSettings& settings : std::span(runs).subspan(1)) {
    RunOutcome tighter = runOnce(dynamics, question, until, after(best, settings, spareSteps), &best);
    if (!ranToAnAnswer(tighter.simulation)) {
      if (error == 0) return unlessSunk(tighter);
      break;  // rounding stands in the way of a tighter run
    }
    error = errorOfLater(best.simulation, tighter.simulation);
    best = std::move(tighter);
    const bool agreed = isAsPromised(best.simulation, error);
    // Two runs can agree and both be wrong, if a state rises too early in both, or is awaited below its floor.
    if (&settings == &runs[1] && (!agreed || hasRisen(best) || best.simulation.status == Status::NeverHappens)) {
      if (std::optional<Simulation> followed = followDown(best, dynamics, question, until)) return *followed;
    }
    if (agreed) break;
  }
  Simulation& result = best.simulation;
  const double scale = scaleOf(best, question);
  if (result.status == Status::Done && error > refusedError * scale) result.status = Status::TooSensitive;
  const double rounding = question == Question::Final && std::isfinite(scale) ? roundingInRun * scale : 0;
  result.error = std::isinf(result.value) ? 0 : std::max({error, rounding, promisedError * std::abs(result.value)});
  return result;
}

Simulation runRoughly(const Dynamics& dynamics, Question question, double until, double usualEvaluations) {
  RunSettings settings = roughRun;
  settings.mostSteps =
      static_cast<std::size_t>(std::clamp(usualEvaluations, leastRoughSteps, static_cast<double>(roughRun.mostSteps)));
  RunOutcome run = runOnce(dynamics, question, until, settings, nullptr);
  if (hasRisen(run) && run.simulation.status != Status::TooStiff) return runUntilAgreed(dynamics, question, until);
  run.simulation.error = roughRun.tolerance * static_cast<double>(run.steps) * scaleOf(run, question);
  return run.simulation;
}

// A very fine stair or a faint, quick ripple can call for more steps than a run may take. What the steps pass over is
// then left to the error control.
template <typename Attempt>
Simulation withFallback(const Dynamics& dynamics, Attempt attempt) {
  Simulation thorough = attempt(dynamics);
  const bool tookExtraSteps = dynamics.layout.stairs > 0 || (dynamics.layout.curves > 0 && dynamics.enclose);
  if (thorough.status != Status::TooStiff || !tookExtraSteps) return thorough;
  return attempt({dynamics.start, dynamics.layout, dynamics.evaluate, nullptr, false, dynamics.differentiate});
}

}  // namespace

Simulation simulateRoughly(const Dynamics& dynamics, Question question, double until, double usualEvaluations) {
  return withFallback(dynamics,
                      [&](const Dynamics& tried) { return runRoughly(tried, question, until, usualEvaluations); });
}

Simulation simulate(const Dynamics& dynamics, Question question, double until) {
  return withFallback(dynamics, [&](const Dynamics& tried) { return runUntilAgreed(tried, question, until); });
}

}  // namespace camc::ode
