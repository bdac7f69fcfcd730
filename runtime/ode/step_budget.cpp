#include "runtime/ode/step_budget.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace camc::ode {
namespace {

constexpr std::size_t stepsBetweenLooks = 16;
// A hard start may be followed by an easy run, so the budget is widened until this many steps have been seen.
constexpr double trustedSteps = 2e5;
// A run that gains pace by this factor from one forecast to the next may cross any span of time.
constexpr double leastSpeedUp = 1.5;
// Ringing that has fallen to this share no longer holds the steps short.
constexpr double settledShare = 1e-8;

constexpr int mostSwitchings = 100'000;
constexpr int switchingsBetweenForecasts = 5'000;

}  // namespace

// The work still to do, as a multiple of the work since the last forecast. A run that awaits an event is only asked to
// advance its time by a small share.
double StepBudget::forecastsToGo(double time, double& timeOfLast) const {
  constexpr double leastProgress = 1e-3;
  const double timeToGo = awaits_ ? leastProgress * time : until_ - time;
  return timeToGo / (time - std::exchange(timeOfLast, time));
}

// The same until a state's ringing has died away, after which the implicit method takes long steps.
double StepBudget::forecastsToSettle(std::size_t state) {
  const std::vector<double> earlier = std::exchange(earlierRates_, std::exchange(fastestRates_, {}));
  if (earlier.empty()) return HUGE_VAL;
  const double decay = earlierRates_[state] / earlier[state];
  return decay < 1 ? std::log(settledShare) / std::log(decay) : HUGE_VAL;
}

bool StepBudget::allowsStep(const Moment& now, std::size_t busiest) {
  if (++steps_ % stepsBetweenLooks != 0) return steps_ <= mostSteps_;
  fastestRates_.resize(now.state.size());
  for (std::size_t i = 0; i < fastestRates_.size(); ++i)
    fastestRates_[i] = std::max(fastestRates_[i], std::abs(now.reading[1 + i]));
  if (steps_ % stepsPerForecast_ != 0) return true;
  const double toGo = forecastsToGo(now.time, timeOfStepForecast_);
  const double toSettle = forecastsToSettle(busiest);
  const double allowed = static_cast<double>(mostSteps_) / static_cast<double>(stepsPerForecast_);
  const double patience = std::max(1.0, trustedSteps / static_cast<double>(steps_));
  const bool speedsUp = leastSpeedUp * toGo < std::exchange(lastForecast_, toGo);
  return speedsUp || toGo <= patience * patience * allowed || toSettle <= allowed;
}

bool StepBudget::allowsSwitching(double time) {
  if (++switchings_ % switchingsBetweenForecasts != 0) return true;
  return switchings_ + forecastsToGo(time, timeOfSwitchingForecast_) * switchingsBetweenForecasts <= mostSwitchings;
}

}  // namespace camc::ode
