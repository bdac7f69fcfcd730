// One quantile of a stream of weighted samples. Only those near the quantile are kept, and those below them are summed.
// The window narrows as the quantile becomes surer, so the result is an exact order statistic in little memory.
#pragma once

#include "runtime/sampling/tally.h"

namespace camc::sampling {

class QuantileWindow {
 public:
  explicit QuantileWindow(double fraction) : fraction_(fraction) {}

  // Samples at or above this are not needed.
  double top() const { return top_; }

  // Takes a run that kept the values below top().
  void add(const Tally& run);

  // The value at `multiple` times the fraction.
  double value(double multiple = 1) const;

  // The relative variance of one sample, for the probability of lying below value().
  double spread() const;
  double relativeError() const { return std::sqrt(spread() / samples_); }

  // The standard error of value(), if the probability below it has this relative error.
  double errorFor(double relativeError) const;

  // True if so many samples have exactly this value that more of them could not change it.
  bool tied() const;

  // False if the quantile lies at the edge of what was sampled or kept.
  bool surrounded() const;

 private:
  // Weights are in units of the fraction.
  struct Entry {
    double value = 0;
    double weight = 0;
    double squares = 0;
  };

  std::size_t position(double multiple) const;
  void mergeTies();
  void narrow();

  double fraction_;
  double samples_ = 0;
  Entry below_;
  double bottom_ = -infinity;
  double top_ = infinity;
  std::vector<Entry> entries_;  // in order of value
};

}  // namespace camc::sampling
