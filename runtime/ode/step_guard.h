// Shows by enclosures that nothing hides between the samples of a step: that no margin dips below zero, and that no
// curve has a pulse. A signal that has no enclosure, or whose enclosures keep failing for nothing, is left to sampling.
#pragma once

#include <optional>
#include <vector>

#include "runtime/ode/crossing.h"
#include "runtime/ode/path_bounds.h"

namespace camc::ode {

// Signals are named by their places in a Reading.
class StepGuard {
 public:
  // `awaits` says that the observed value is a margin too.
  StepGuard(const Dynamics& dynamics, const SwitchedSystem& system, bool awaits, double until);

  // Turns to a new step, which must last until the next.
  void follow(const Step& step, const Moment& inner);
  void noteSwitching() { bounds_.forget(); }

  // Whether this margin is guarded in the present step, rather than left to sampling.
  [[nodiscard]] bool guards(std::size_t signal) const { return records_[signal].isGuarded; }
  // The guarded margins that need `findDip`. A quick test has cleared the others, as it does most in most steps.
  [[nodiscard]] const std::vector<std::size_t>& doubtful() const { return doubtful_; }

  // Two points of the margin, which is not negative at the first or before it, and is negative at the second. Nothing
  // if it is nowhere negative from the start of the step up to `last`.
  std::optional<std::pair<CurvePoint, CurvePoint>> findDip(std::size_t signal, const Curve& margin, CurvePoint last);

  // Whether the step is too long for a curve, which could then do something that the step's samples do not show.
  // The shortest step, which cannot be cut, never is.
  bool isTooLong(bool crossesSwitch, bool canCut);

 private:
  class DipSearch;

  struct Record {
    bool givenUp = false;
    bool isGuarded = false;
    int failures = 0;    // of a margin: searches that ran out of work. Of a curve: cuts that it has not repaid.
    double largest = 0;  // of a curve
  };

  void readBounds();
  bool mayHidePulse(std::size_t signal, bool crossesSwitch, bool canCut);

  const SwitchedSystem& system_;
  bool isOn_;
  Path path_;
  PathBounds bounds_;
  std::vector<Record> records_;    // by signal
  std::size_t edition_ = 0;        // of the bounds that the next two were read from
  std::vector<std::size_t> open_;  // the guarded margins that may be negative somewhere in the standing box
  std::vector<double> steepness_;  // for each of them, its largest slope along each coordinate
  std::vector<std::size_t> doubtful_;
  const Step* step_ = nullptr;
  const Moment* inner_ = nullptr;
};

}  // namespace camc::ode
