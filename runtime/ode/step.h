// One step of the Dormand-Prince method, with the interpolant that gives the motion inside it. The method is behind
// this class so that a run need not know it, and Boost.Odeint, which is slow to compile, is included in one file only.
#pragma once

#include <memory>
#include <vector>

#include "runtime/ode/switched_system.h"

namespace camc::ode {

struct Moment {
  double time = 0;
  std::vector<double> state;
  Reading reading;
};

class Step {
 public:
  explicit Step(SwitchedSystem& system);
  ~Step();

  // False if a stage fell outside the formulas' domain.
  bool take(const Moment& from, double endTime);

  [[nodiscard]] const Moment& start() const { return start_; }
  [[nodiscard]] const Moment& end() const { return end_; }
  [[nodiscard]] const std::vector<double>& errors() const { return errors_; }

  void stateAt(double time, std::vector<double>& state) const;
  // The motion inside the step, under the switches as they are now held.
  bool interpolate(double time, Moment& moment) const;

 private:
  struct Stepper;

  SwitchedSystem& system_;
  std::unique_ptr<Stepper> stepper_;
  Moment start_;
  Moment end_;
  std::vector<double> startRates_;
  std::vector<double> endRates_;
  std::vector<double> errors_;
};

}  // namespace camc::ode
