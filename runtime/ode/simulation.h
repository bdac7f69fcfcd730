// Integrates states through time, locating switches and peaks between steps.
//
// A tolerance on each step says little about the error of the answer. So the whole run is repeated at tighter
// tolerances until two answers agree, which nearly always takes one cheap run and one good one.
#pragma once

#include <functional>
#include <vector>

namespace camc::ode {

// A switch is one comparison inside the formulas. Its mode is an input, which holds it at false (0) or true (1), or
// leaves it free to be evaluated (-1). Its gap is an output: a continuous value that is negative where it is true.
struct Dynamics {
  std::vector<double> start;
  std::size_t switches = 0;
  // in: time, the states, the modes. out: the observed value, the rates, the gaps. NaN is outside the domain.
  std::function<void(const double* in, double* out)> evaluate;
};

enum class Question {
  Peak,      // the largest observed value
  Final,     // the observed value at the end
  TimeWhen,  // the first time that the observed value is negative
};

enum class SimulationStatus {
  Done,
  NeverHappens,
  BlowsUp,
  TooStiff,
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
