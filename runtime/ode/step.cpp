#include "runtime/ode/step.h"

#include <boost/numeric/odeint/stepper/runge_kutta_dopri5.hpp>

namespace camc::ode {

struct Step::Stepper : boost::numeric::odeint::runge_kutta_dopri5<std::vector<double>> {};

Step::Step(SwitchedSystem& system, bool watchesInside)
    : system_(system),
      watchesInside_(watchesInside),
      stepper_(std::make_unique<Stepper>()),
      startRates_(system.firstMargin() - 1),
      endRates_(startRates_),
      errors_(startRates_) {
  end_ = {0, startRates_, Reading(system.readingSize())};
}

Step::~Step() = default;

bool Step::take(const Moment& from, double endTime, const Jacobian* jacobian) {
  start_ = from;
  end_.time = endTime;
  isImplicit_ = jacobian != nullptr;
  return isImplicit_ ? takeImplicitly(*jacobian) : takeExplicitly();
}

bool Step::takeImplicitly(const Jacobian& jacobian) {
  if (!implicit_) implicit_ = std::make_unique<ImplicitStep>(system_);
  if (!implicit_->take(start_, jacobian, end_, errors_)) return false;
  implicit_->endRates(startRates_, endRates_);
  return system_.read(end_.time, end_.state, end_.reading) && (!watchesInside_ || addErrorOfInterpolant(jacobian));
}

// An implicit step ends on the right value of a fast state however long it is, so its own error says nothing of that
// state within the step. A second step, part of the way, does.
bool Step::addErrorOfInterpolant(const Jacobian& jacobian) {
  constexpr double shareOfStep = 0.4;
  // A state that settles within the rounding of the time can only jump.
  constexpr double shortestWatched = 1e-13;
  const double duration = end_.time - start_.time;
  if (duration < shortestWatched * end_.time) return true;
  middle_.time = start_.time + shareOfStep * duration;
  middle_.state.resize(errors_.size());
  interpolated_.resize(errors_.size());
  if (!implicit_->take(start_, jacobian, middle_, interpolated_)) return false;
  stateAt(middle_.time, interpolated_);
  for (std::size_t i = 0; i < errors_.size(); ++i)
    errors_[i] = std::max(std::abs(errors_[i]), std::abs(interpolated_[i] - middle_.state[i]));
  return true;
}

bool Step::takeExplicitly() {
  const Moment& from = start_;
  const double endTime = end_.time;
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
  if (!isImplicit_)
    return stepper_->calc_state(time, state, start_.state, startRates_, start_.time, end_.state, endRates_, end_.time);
  // Hermite's cubic.
  const double duration = end_.time - start_.time;
  const double s = (time - start_.time) / duration;
  for (std::size_t i = 0; i < state.size(); ++i) {
    const double change = end_.state[i] - start_.state[i];
    const double bend = (1 - s) * (duration * startRates_[i] - change) + s * (change - duration * endRates_[i]);
    state[i] = start_.state[i] + s * (change + (1 - s) * bend);
  }
}

bool Step::interpolate(double time, Moment& moment) const {
  moment.time = time;
  stateAt(time, moment.state);
  return system_.read(time, moment.state, moment.reading);
}

}  // namespace camc::ode
