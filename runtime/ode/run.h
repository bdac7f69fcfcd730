// One integration from the start to the answer, at one tolerance.
#pragma once

#include <vector>

#include "runtime/ode/simulation.h"

namespace camc::ode {

// A state's error in a step is held to `tolerance` times its present size, which makes a run blind to units. Sizes
// under `smallestSize` times the state's largest do not count, or a state that passes zero would halt the run.
struct RunSettings {
  double tolerance = 0;
  double smallestSize = 0;
  // Whatever else limits the step must tighten with the tolerance, or two runs would agree on the same error.
  int fewestSteps = 0;
  double mostBend = 0;                // of the observed value or a margin within a step, as a part of its size
  std::size_t mostSteps = 1'000'000;  // of a first run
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
