// Integrates states through time, locating switches and peaks between steps. The method is explicit, and implicit
// wherever the motion is stiff.
//
// A tolerance on each step says little about the error of the answer. So the whole run is repeated at tighter
// tolerances until two answers agree, which nearly always takes one cheap run and one good one.
#pragma once

#include <functional>
#include <vector>

#include "runtime/intervals/enclosure.h"

namespace camc::ode {

// What a motion's formulas hold besides its rates.
//
// A switch is one comparison. Its mode is an input, which holds it at false (0) or true (1), or leaves it free to be
// evaluated (-1). Its gap is an output: a continuous value that is negative where it is true.
//
// A stair is a whole number that moves in jumps, such as a `floor` or a place in a table. Its level is an input, which
// holds it unless it is NaN, and its count is an output: the number that it would be if it were free. Stair k owns
// switches 2k and 2k + 1, which are true below and above its level, and each of which moves it by one while it is true.
//
// A curve is a nonlinear term of a rate or of the observed value, such as an `exp`. Only these can make a smooth pulse.
struct Layout {
  std::size_t switches = 0;
  std::size_t equalities = 0;  // the last switches, whose gaps are not continuous but only -1 or 1
  std::size_t stairs = 0;
  std::size_t curves = 0;
  std::size_t boundedStates = 0;  // the first states: all that the gaps, the curves and an awaited value read
};

struct Dynamics {
  std::vector<double> start;
  Layout layout;
  // in: time, the states, the modes, the levels. out: the observed value, the rates, the gaps, the counts, the curves.
  // NaN is outside the domain.
  std::function<void(const double* in, double* out)> evaluate;
  // Optional: the same over a box. It needs slopes only for the time and the bounded states, and may leave out the
  // rates, the counts, and an observed value that is not awaited. Without it, what lies within a step is only sampled.
  intervals::BoxFunction enclose = nullptr;
  bool holdsStairs = true;
  // Optional, and called only if the motion is stiff: the same inputs to the slopes of each rate in turn, by the time
  // and then by each state. Differences stand in for a slope that is NaN.
  std::function<void(const double* in, double* out)> differentiate = nullptr;
};

// The algebra of one step of the implicit method, in additions.
inline double implicitStepCost(std::size_t states) {
  const auto n = static_cast<double>(states);
  return 3000 + (50 + n) * n * n;
}

enum class Question {
  Peak,      // the largest observed value
  Final,     // the observed value at the end
  TimeWhen,  // the first time that the observed value is negative
};

enum class SimulationStatus {
  Done,
  NeverHappens,
  BlowsUp,
  TooStiff,  // it would take too many steps, by either method
  Chatters,  // switches flip back and forth ever faster, and the motion does not stick on their boundary either
  LeftDomain,
  TooSensitive,  // the answer keeps changing as the tolerance tightens, as in chaotic motion
};

struct Simulation {
  SimulationStatus status = SimulationStatus::Done;
  double value = 0;
  double error = 0;  // a bound on the error of `value`, about 1e-6 of it
  // On failure: when, the state to blame, and the inputs of the last evaluation.
  double time = 0;
  std::size_t state = 0;
  std::vector<double> inputs;
};

Simulation simulate(const Dynamics& dynamics, Question question, double until);

// One loose run, whose error is guessed from its number of steps. It gives up as TooStiff when it has taken far more
// than `usualEvaluations`, so that a search does not spend its time on absurd values of its unknown.
Simulation simulateRoughly(const Dynamics& dynamics, Question question, double until, double usualEvaluations);

}  // namespace camc::ode
