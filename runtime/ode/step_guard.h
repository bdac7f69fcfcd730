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

  // Whether `findDip` can answer for this margin in the present step.
  [[nodiscard]] bool guards(std::size_t signal) const;

  // A quick test, which clears most margins in most steps. `last` is its value anywhere in the step.
  [[nodiscard]] bool isPlainlyClear(std::size_t signal, double last) const;

  // Two points of the margin, which is not negative at the first or before it, and is negative at the second. Nothing
  // if it is nowhere negative from the start of the step up to `last`.
  std::optional<std::pair<CurvePoint, CurvePoint>> findDip(std::size_t signal, const Curve& margin, CurvePoint last);

  // Whether the step is too long for a curve, which could then do something that the step's samples do not show.
  bool isTooLong(bool crossesSwitch);

 private:
  class DipSearch;

  struct Record {
    bool givenUp = false;
    int failures = 0;    // of a margin: searches that ran out of work. Of a curve: cuts since it last did anything.
    double largest = 0;  // of a curve
  };

  bool mayHidePulse(std::size_t signal, bool crossesSwitch);

  const SwitchedSystem& system_;
  bool isOn_;
  Path path_;
  PathBounds bounds_;
  std::vector<Record> records_;  // by signal
  const Step* step_ = nullptr;
  const Moment* inner_ = nullptr;
};

}  // namespace camc::ode
