// One integration from the start to the answer, at one tolerance. Each step is checked for its error, and then searched
// for switchings, for the awaited event and for peaks. A switching ends the step there, so that no step spans a
// discontinuity.
#pragma once

#include <span>
#include <vector>

#include "runtime/ode/simulation.h"

namespace camc::ode {

// Steps as shares of the whole run. One below the first, or below that share of the time, is too short to be held to a
// relative error.
inline constexpr double briefStep = 1e-6;
inline constexpr double shortestStep = 1e-40;

// A state's error in a step is held to `tolerance` times its present size, so units do not matter. That size is taken
// as at least `smallestSize` times the state's largest so far, or a state that passes through zero would halt the run.
struct RunSettings {
  double tolerance = 0;
  double smallestSize = 0;
  // The other limits on the step must tighten with the tolerance too. Otherwise two runs could take the same steps,
  // and agree while both are wrong.
  int fewestSteps = 0;
  double mostBend = 0;  // of the observed value or a margin within a step, as a share of its size
  std::size_t mostSteps = 1'000'000;
  std::size_t stepsPerForecast = 10'000;
  std::span<const std::size_t> followedDown;  // the states that keep their relative error far below `smallestSize`
};

struct StateHistory {
  double largest = 0;
  bool hasSunk = false;   // it fell so far below its largest size that its relative error was no longer held
  bool hasRisen = false;  // from there
};

struct RunOutcome {
  Simulation simulation;
  std::vector<StateHistory> states;
  double largestObserved = 0;
  std::size_t steps = 0;
};

// `earlier` is a looser run of the same motion, if there was one.
RunOutcome runOnce(const Dynamics& dynamics, Question question, double until, const RunSettings& settings,
                   const RunOutcome* earlier);

}  // namespace camc::ode
