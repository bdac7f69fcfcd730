// The steps and switchings that a run may take. Every so often the work still to come is forecast, so that a hopeless
// run fails early.
#pragma once

#include "runtime/ode/run.h"
#include "runtime/ode/switched_system.h"

namespace camc::ode {

class StepBudget {
 public:
  // `awaits` says that the run ends at an event, which may come long before `until`.
  StepBudget(const RunSettings& settings, double until, bool awaits)
      : mostSteps_(settings.mostSteps), stepsPerForecast_(settings.stepsPerForecast), until_(until), awaits_(awaits) {}

  // Each counts one more. `busiest` is the state whose error holds the steps short.
  bool allowsStep(const Moment& now, std::size_t busiest);
  bool allowsSwitching(double time);

  [[nodiscard]] std::size_t steps() const { return steps_; }

 private:
  double forecastsToGo(double time, double& timeOfLast) const;
  double forecastsToSettle(std::size_t state);

  std::size_t mostSteps_;
  std::size_t stepsPerForecast_;
  double until_;
  bool awaits_;
  std::size_t steps_ = 0;
  int switchings_ = 0;
  double timeOfStepForecast_ = 0;
  double lastForecast_ = HUGE_VAL;
  double timeOfSwitchingForecast_ = 0;
  std::vector<double> fastestRates_;  // since the last forecast
  std::vector<double> earlierRates_;  // the same, before it
};

}  // namespace camc::ode
