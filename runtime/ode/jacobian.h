// The slopes of the rates at one moment, under the switches as they are held.
#pragma once

#include <span>
#include <vector>

#include "runtime/ode/switched_system.h"

namespace camc::ode {

class Jacobian {
 public:
  explicit Jacobian(SwitchedSystem& system) : system_(system), states_(system.firstMargin() - 1) {}

  // By central differences, which shift the time by a small share of `duration`, and each state by one of its size.
  void estimate(const Moment& moment, double duration, std::span<const double> sizes);
  // By the formulas' own derivatives, and by differences wherever they have none.
  void compute(const Moment& moment, double duration, std::span<const double> sizes);

  [[nodiscard]] std::size_t states() const { return states_; }
  [[nodiscard]] double byTime(std::size_t rate) const { return entries_[rate * (states_ + 1)]; }
  [[nodiscard]] double byState(std::size_t rate, std::size_t state) const {
    return entries_[rate * (states_ + 1) + 1 + state];
  }

 private:
  void fillGaps(const Moment& moment, double duration, std::span<const double> sizes);
  void takeDifferences(const Moment& moment, std::size_t column, double shift);

  SwitchedSystem& system_;
  std::size_t states_;
  std::vector<double> entries_;  // as Dynamics::differentiate gives them
  Moment below_;
  Moment above_;
};

}  // namespace camc::ode
