#include "runtime/ode/step.h"

#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>

namespace camc::ode {

struct Step::Stepper : boost::numeric::odeint::runge_kutta_dopri5<std::vector<double>> {};

Step::Step(SwitchedSystem& system)
    : system_(system),
      stepper_(std::make_unique<Stepper>()),
      startRates_(system.firstMargin() - 1),
      endRates_(startRates_),
      errors_(startRates_) {
  end_ = {0, startRates_, Reading(system.readingSize())};
}

Step::~Step() = default;

bool Step::take(const Moment& from, double endTime) {
  start_ = from;
  end_.time = endTime;
  std::copy_n(from.reading.begin() + 1, startRates_.size(), startRates_.begin());
  bool defined = true;
  // The last stage is at the step's end, so it leaves the reading that belongs there.
  const auto rates = [&](const std::vector<double>& state, std::vector<double>& result, double time) {
    defined = defined && system_.readRates(std::min(time, endTime), state, end_.reading);
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = end_.reading[1 + i];
  };
  double duration = endTime - from.time;
  if (from.time + duration < endTime) duration = std::nextafter(duration, endTime);
  stepper_->do_step(rates, start_.state, startRates_, from.time, end_.state, endRates_, duration, errors_);
  if (defined) system_.turnGapsToMargins(end_.reading);
  return defined;
}

void Step::stateAt(double time, std::vector<double>& state) const {
  stepper_->calc_state(time, state, start_.state, startRates_, start_.time, end_.state, endRates_, end_.time);
}

bool Step::interpolate(double time, Moment& moment) const {
  moment.time = time;
  stateAt(time, moment.state);
  return system_.read(time, moment.state, moment.reading);
}

}  // namespace camc::ode
