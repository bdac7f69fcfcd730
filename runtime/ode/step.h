// One step, with the interpolant that gives the motion inside it. The Dormand-Prince and Rosenbrock methods are behind
// this class so that a run need not know them, and Boost.Odeint, which is slow to compile, is included in few files.
#pragma once

#include <memory>
#include <vector>

#include "runtime/ode/implicit_step.h"

namespace camc::ode {

class Step {
 public:
  // `watchesInside` says that events or peaks will be looked for within steps.
  Step(SwitchedSystem& system, bool watchesInside);
  ~Step();

  // The step is implicit if it is given the Jacobian at `from`. False if a stage fell outside the formulas' domain.
  bool take(const Moment& from, double endTime, const Jacobian* jacobian);

  [[nodiscard]] const Moment& start() const { return start_; }
  [[nodiscard]] const Moment& end() const { return end_; }
  [[nodiscard]] const std::vector<double>& errors() const { return errors_; }
  // The slopes of the interpolant.
  [[nodiscard]] const std::vector<double>& startRates() const { return startRates_; }
  [[nodiscard]] const std::vector<double>& endRates() const { return endRates_; }

  void stateAt(double time, std::vector<double>& state) const;
  // The motion inside the step, under the switches as they are now held.
  bool interpolate(double time, Moment& moment) const;

 private:
  struct Stepper;

  bool takeExplicitly();
  bool takeImplicitly(const Jacobian& jacobian);
  bool addErrorOfInterpolant(const Jacobian& jacobian);

  SwitchedSystem& system_;
  bool watchesInside_;
  bool isImplicit_ = false;
  std::unique_ptr<Stepper> stepper_;
  std::unique_ptr<ImplicitStep> implicit_;  // made when it is first needed
  Moment start_;
  Moment end_;
  std::vector<double> startRates_;
  std::vector<double> endRates_;
  std::vector<double> errors_;
  Moment middle_;
  std::vector<double> interpolated_;
};

}  // namespace camc::ode
