// Measures the error of each state in a step against that state's own size, so that units do not matter.
#pragma once

#include <algorithm>
#include <vector>

#include "runtime/ode/run.h"
#include "runtime/ode/step.h"

namespace camc::ode {

class ErrorControl {
 public:
  // `earlier` is a looser run of the same motion, if there was one.
  ErrorControl(std::size_t states, const RunSettings& settings, double until, const RunOutcome* earlier);

  // The largest error of a state in the step, where 1 is just acceptable. That state becomes `blamed`.
  double errorOf(const Step& step, std::size_t& blamed);
  // What errors are measured against at this moment. It lasts until the next call.
  const std::vector<double>& sizesAt(const Moment& moment);

  // At the start, and after each step that was kept.
  void follow(const Moment& now);
  [[nodiscard]] const std::vector<StateHistory>& histories() const { return histories_; }

 private:
  [[nodiscard]] double largestOf(std::size_t state) const {
    return std::max(histories_[state].largest, knownSizes_[state]);
  }
  bool excusesStart(const Step& step, double error, double size);

  double tolerance_;
  double until_;
  std::vector<StateHistory> histories_;
  std::vector<double> knownSizes_;
  std::vector<double> smallestSizes_;  // as shares of the largest
  std::vector<int> stepsSunk_;         // in a row
  std::vector<double> sizes_;
  int retriedStarts_ = 0;
};

}  // namespace camc::ode
