// One step of the Rosenbrock method on a switched system.
#pragma once

#include "runtime/ode/jacobian.h"
#include "runtime/rosenbrock/stepper.h"

namespace camc::ode {

class ImplicitStep {
 public:
  explicit ImplicitStep(SwitchedSystem& system);

  // Fills in the states of `end`, whose time is given, and their errors. False if a stage fell outside the domain.
  bool take(const Moment& from, const Jacobian& jacobian, Moment& end, std::vector<double>& errors);
  // Of the cubic that interpolates the last step. The formulas' own rates would not do: in a stiff motion they magnify
  // the slightest error of the states.
  void endRates(std::vector<double>& atStart, std::vector<double>& atEnd);

 private:
  void scaleJacobian(const Moment& from, const Jacobian& jacobian);

  SwitchedSystem& system_;
  rosenbrock::Stepper stepper_;
  double duration_ = 0;
  std::vector<double> units_;  // in which the stepper sees each state's change
  std::vector<double> scaled_;
  Moment stage_;
};

}  // namespace camc::ode
