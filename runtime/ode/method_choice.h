// Chooses between the explicit method and the implicit one as the run goes on. The explicit method is unstable with
// steps much longer than the time of the fastest mode, even once that mode has died away. If that is what holds its
// steps short, the motion is stiff.
#pragma once

#include "runtime/ode/error_control.h"
#include "runtime/ode/jacobian.h"

namespace camc::ode {

class MethodChoice {
 public:
  MethodChoice(SwitchedSystem& system, ErrorControl& control, double until);

  [[nodiscard]] bool isImplicit() const { return isImplicit_; }
  // The implicit method damps even a mode that should grow, unless its steps are short enough to follow it.
  [[nodiscard]] double longestStep() const { return longestStep_; }

  // What an implicit step from `now` needs. Null while the method is explicit.
  const Jacobian* jacobianFor(const Moment& now, double duration);
  // After each step that was kept, which ended at `now`.
  void noteStep(const Moment& now, double duration) {
    isCurrent_ = false;
    if (--stepsToReview_ <= 0 || now.time >= timeOfReview_) review(now, duration);
  }

 private:
  void review(const Moment& now, double duration);

  ErrorControl& control_;
  Jacobian jacobian_;
  double until_;
  double handicap_;  // how much dearer an implicit step is beside an explicit one than it is for a few states
  bool isImplicit_ = false;
  bool isCurrent_ = false;  // the Jacobian is that of the present moment
  double longestStep_ = HUGE_VAL;
  double timeOfReview_ = HUGE_VAL;
  long usualWait_;  // in explicit steps
  long wait_;
  long stepsToReview_;
  double implicitSteps_ = 0;
};

}  // namespace camc::ode
