#include "runtime/ode/jacobian.h"

#include <algorithm>
#include <cmath>

namespace camc::ode {
namespace {

// Near the cube root of the rounding unit, where a central difference is at its best.
constexpr double stateShift = 1e-5;
constexpr double shiftOfDuration = 1e-4;
constexpr double leastShiftOfTime = 1e-13;
// For a state that has been zero so far, and so has no size.
constexpr double shiftOfZero = 1e-12;

}  // namespace

void Jacobian::estimate(const Moment& moment, double duration, std::span<const double> sizes) {
  entries_.assign(states_ * (states_ + 1), NAN);
  fillGaps(moment, duration, sizes);
}

void Jacobian::compute(const Moment& moment, double duration, std::span<const double> sizes) {
  entries_.assign(states_ * (states_ + 1), NAN);
  system_.differentiate(moment, entries_);
  fillGaps(moment, duration, sizes);
}

void Jacobian::fillGaps(const Moment& moment, double duration, std::span<const double> sizes) {
  for (std::size_t column = 0; column <= states_; ++column) {
    bool isKnown = true;
    for (std::size_t i = 0; i < states_; ++i) isKnown = isKnown && std::isfinite(entries_[i * (states_ + 1) + column]);
    if (isKnown) continue;
    const double shift = column == 0 ? std::max(shiftOfDuration * duration, leastShiftOfTime * moment.time)
                                     : stateShift * sizes[column - 1];
    takeDifferences(moment, column, shift > 0 ? shift : shiftOfZero);
  }
}

// A side that is outside the formulas' domain is replaced by the moment itself.
void Jacobian::takeDifferences(const Moment& moment, std::size_t column, double shift) {
  const auto input = [column](Moment& of) -> double& { return column == 0 ? of.time : of.state[column - 1]; };
  for (Moment* side : {&below_, &above_}) {
    *side = moment;
    input(*side) += side == &below_ ? -shift : shift;
    if (!system_.readRates(side->time, side->state, side->reading)) *side = moment;
  }
  const double width = input(above_) - input(below_);
  for (std::size_t i = 0; i < states_; ++i) {
    double& entry = entries_[i * (states_ + 1) + column];
    if (!std::isfinite(entry)) entry = (above_.reading[1 + i] - below_.reading[1 + i]) / width;
    if (!std::isfinite(entry)) entry = 0;
  }
}

}  // namespace camc::ode
