#include "runtime/ode/simulation.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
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

// For the points of a search that are far from its answer, where only the sign matters.
constexpr RunSettings roughRun{.tolerance = 1e-5, .smallestSize = 1e-2, .fewestSteps = 40, .mostBend = 4e-2};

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

Simulation runRoughly(const Dynamics& dynamics, Question question, double until, double usualEvaluations) {
  RunSettings settings = roughRun;
  settings.mostSteps =
      static_cast<std::size_t>(std::clamp(usualEvaluations, leastRoughSteps, static_cast<double>(roughRun.mostSteps)));
  RunOutcome run = runOnce(dynamics, question, until, settings, nullptr);
  run.simulation.error = roughRun.tolerance * static_cast<double>(run.steps) * scaleOf(run, question);
  return run.simulation;
}

Simulation runUntilAgreed(const Dynamics& dynamics, Question question, double until) {
  RunOutcome best = runOnce(dynamics, question, until, runs.front(), nullptr);
  if (!ranToAnAnswer(best.simulation)) return best.simulation;
  double error = 0;
  for (const RunSettings& settings : std::span(runs).subspan(1)) {
    RunOutcome tighter = runOnce(dynamics, question, until, settings, &best);
    if (!ranToAnAnswer(tighter.simulation)) {
      if (error == 0) return tighter.simulation;
      break;  // rounding stands in the way of a tighter run
    }
    error = errorOfLater(best.simulation, tighter.simulation);
    best = std::move(tighter);
    if (error <= promisedError * std::abs(best.simulation.value)) break;
  }
  Simulation& result = best.simulation;
  const double scale = scaleOf(best, question);
  if (result.status == Status::Done && error > refusedError * scale) result.status = Status::TooSensitive;
  const double rounding = question == Question::Final && std::isfinite(scale) ? roundingInRun * scale : 0;
  result.error = std::isinf(result.value) ? 0 : std::max({error, rounding, promisedError * std::abs(result.value)});
  return result;
}

// A very fine stair or a faint, quick ripple can call for more steps than a run may take. What the steps pass over is
// then left to the error control.
template <typename Attempt>
Simulation withFallback(const Dynamics& dynamics, Attempt attempt) {
  Simulation thorough = attempt(dynamics);
  const bool tookExtraSteps = dynamics.layout.stairs > 0 || (dynamics.layout.curves > 0 && dynamics.enclose);
  if (thorough.status != Status::TooStiff || !tookExtraSteps) return thorough;
  return attempt({dynamics.start, dynamics.layout, dynamics.evaluate, nullptr, false});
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
