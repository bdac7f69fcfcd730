#include "runtime/ode/method_choice.h"

#include "runtime/ode/spectrum.h"

namespace camc::ode {
namespace {

// A step's length times the pace of the fastest mode. Accuracy alone keeps that well below the first figure, and
// Dormand and Prince's method is stable up to between 1 and 3.3. Below the second it is the quicker of the two.
constexpr double heldByStability = 0.7;
constexpr double withinExplicitReach = 3;
// Fewer explicit steps than this to the end do not repay a change of method.
constexpr double fewestStepsToSave = 1000;

// This many states add as much to the cost of an explicit step as all its other work.
constexpr double statesPerCost = 5;

// A review takes eigenvalues, so the wait for it grows with their cost, and doubles while nothing comes of it.
constexpr long shortestWait = 100;
constexpr long waitPerEntry = 2;
constexpr long mostWaits = 32;
constexpr long implicitWait = 32;
// The implicit method also looks for growing modes after this share of the run, or of the time so far.
constexpr double shareOfRunPerReview = 0.005;
constexpr double shareOfTimePerReview = 0.2;

// The algebra of one run's implicit steps, in additions.
constexpr double mostAlgebra = 2e10;

}  // namespace

MethodChoice::MethodChoice(SwitchedSystem& system, ErrorControl& control, double until)
    : control_(control),
      jacobian_(system),
      until_(until),
      handicap_(std::max(1.0, implicitStepCost(jacobian_.states()) / implicitStepCost(1) /
                                  (1 + static_cast<double>(jacobian_.states()) / statesPerCost))),
      usualWait_(shortestWait + waitPerEntry * static_cast<long>(jacobian_.states() * jacobian_.states())),
      wait_(usualWait_),
      stepsToReview_(wait_) {}

const Jacobian* MethodChoice::jacobianFor(const Moment& now, double duration) {
  if (!isImplicit_) return nullptr;
  if (!isCurrent_) jacobian_.compute(now, duration, control_.sizesAt(now));
  isCurrent_ = true;
  ++implicitSteps_;
  return &jacobian_;
}

void MethodChoice::review(const Moment& now, double duration) {
  const bool isDue = stepsToReview_ <= 0;
  const bool hasWorkLeft = implicitSteps_ * implicitStepCost(jacobian_.states()) < mostAlgebra;
  Spectrum spectrum;
  if (isImplicit_) {
    spectrum = spectrumOf(*jacobianFor(now, duration), until_);
    if (isDue) isImplicit_ = duration * spectrum.radius > handicap_ * withinExplicitReach && hasWorkLeft;
  } else if (jacobian_.states() > 0 && hasWorkLeft && until_ - now.time > handicap_ * fewestStepsToSave * duration) {
    // Differences are good enough here, and spare a motion that is not stiff the making of its derivatives.
    jacobian_.estimate(now, duration, control_.sizesAt(now));
    spectrum = spectrumOf(jacobian_, until_);
    isImplicit_ = duration * spectrum.radius > heldByStability;
    wait_ = std::min(2 * wait_, mostWaits * usualWait_);
  }
  // Steps that no explicit method could come near show that it pays to look soon again.
  if (isImplicit_ && duration * spectrum.radius > handicap_ * fewestStepsToSave) wait_ = usualWait_;
  if (isDue) stepsToReview_ = isImplicit_ ? implicitWait : wait_;
  longestStep_ = isImplicit_ && spectrum.fastestGrowing > 0 ? 1 / spectrum.fastestGrowing : HUGE_VAL;
  timeOfReview_ =
      isImplicit_ ? now.time + std::min(shareOfRunPerReview * until_, shareOfTimePerReview * now.time) : HUGE_VAL;
}

}  // namespace camc::ode
