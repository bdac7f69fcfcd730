#include "runtime/ode/implicit_step.h"

#include <algorithm>
#include <cmath>

namespace camc::ode {
namespace {

// Keeps the ratio of two units within the range of a double.
constexpr double smallestUnit = 1e-150;

}  // namespace

ImplicitStep::ImplicitStep(SwitchedSystem& system)
    : system_(system),
      stepper_(system.firstMargin() - 1),
      units_(system.firstMargin() - 1),
      scaled_(units_.size() * (units_.size() + 1)),
      stage_{0, units_, Reading(system.readingSize())} {}

// Each state is measured in its own size. Elimination would otherwise mix the rounding of a large state into one that
// is twenty orders smaller. For the same reason a state that stays at rest, as under friction, is left out altogether.
void ImplicitStep::scaleJacobian(const Moment& from, const Jacobian& jacobian) {
  const std::size_t size = units_.size();
  for (std::size_t i = 0; i < size; ++i) {
    const double change = from.reading[1 + i] / (1 / duration_ + std::abs(jacobian.byState(i, i)));
    const double unit = std::max(std::abs(from.state[i]), std::abs(change));
    units_[i] = unit > 0 ? std::max(unit, smallestUnit) : 1;
  }
  for (std::size_t j = 0; j < size; ++j) {
    bool rests = from.reading[1 + j] == 0 && jacobian.byTime(j) == 0;
    for (std::size_t k = 0; rests && k < size; ++k) rests = k == j || jacobian.byState(j, k) == 0;
    scaled_[j * (size + 1)] = jacobian.byTime(j) * duration_ * (duration_ / units_[j]);
    for (std::size_t i = 0; i < size; ++i)
      scaled_[i * (size + 1) + 1 + j] = rests ? 0 : jacobian.byState(i, j) * duration_ * (units_[j] / units_[i]);
  }
}

bool ImplicitStep::take(const Moment& from, const Jacobian& jacobian, Moment& end, std::vector<double>& errors) {
  duration_ = end.time - from.time;
  scaleJacobian(from, jacobian);
  bool defined = true;
  const auto rates = [&](double share, const double* changes, double* result) {
    if (share > 0) {
      for (std::size_t i = 0; i < units_.size(); ++i) stage_.state[i] = from.state[i] + changes[i] * units_[i];
      const double time = share < 1 ? from.time + share * duration_ : end.time;
      defined = defined && system_.readRates(time, stage_.state, stage_.reading);
    }
    const Reading& reading = share > 0 ? stage_.reading : from.reading;
    for (std::size_t i = 0; i < units_.size(); ++i) result[i] = reading[1 + i] * duration_ / units_[i];
  };
  stepper_.take(std::cref(rates), scaled_.data(), end.state.data(), errors.data());
  for (std::size_t i = 0; i < units_.size(); ++i) {
    end.state[i] = from.state[i] + end.state[i] * units_[i];
    errors[i] *= units_[i];
    defined = defined && std::isfinite(end.state[i]);
  }
  return defined;
}

void ImplicitStep::endRates(std::vector<double>& atStart, std::vector<double>& atEnd) {
  stepper_.endSlopes(atStart.data(), atEnd.data());
  for (std::size_t i = 0; i < units_.size(); ++i) {
    atStart[i] *= units_[i] / duration_;
    atEnd[i] *= units_[i] / duration_;
  }
}

}  // namespace camc::ode
