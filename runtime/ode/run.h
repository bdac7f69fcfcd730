// One integration from the start to the answer, at one tolerance. Each step is checked for its error, and then searched
// for switchings, for the awaited event and for peaks. A switching ends the step there, so that no step spans a
// discontinuity.
#pragma once

#include <vector>

#include "runtime/ode/simulation.h"

namespace camc::ode {

// A state's error in a step is held to `tolerance` times its present size, so units do not matter. That size is taken
// as at least `smallestSize` times the state's largest so far, or a state that passes through zero would halt the run.
struct RunSettings {
  double tolerance = 0;
  double smallestSize = 0;
  // The other limits on the step must tighten with the tolerance too. Otherwise two runs could take the same steps,
  // and agree while both are wrong.
  int fewestSteps = 0;
  double mostBend = 0;                // of the observed value or a margin within a step, as a share of its size
  std::size_t mostSteps = 1'000'000;  // of a first run; a system that needs more is reported as stiff
};

struct RunOutcome {
  Simulation simulation;
  std::vector<double> largestStates;
  double largestObserved = 0;
  std::size_t steps = 0;
};

// `earlier` is a looser run of the same motion, if there was one.
RunOutcome runOnce(const Dynamics& dynamics, Question question, double until, const RunSettings& settings,
                   const RunOutcome* earlier);

}  // namespace camc::ode
