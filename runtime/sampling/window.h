// Estimates one quantile of a stream of weighted samples, in little memory. Only a window of values around the quantile
// is kept, and the weights below the window are summed. The window narrows as the estimate gets more precise. The
// result is the same order statistic that sorting all the samples would give.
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

  // The quantile at `multiple` times the fraction.
  double value(double multiple = 1) const;

  // The relative variance of one sample, for the probability of lying below value().
  double relativeVariance() const;
  double relativeError() const { return std::sqrt(relativeVariance() / samples_); }

  // The standard error of value(), if the probability below it has this relative error.
  double errorFor(double relativeError) const;

  // True if so many samples have exactly this value that more of them could not change it.
  bool tied() const;

  // False if the quantile lies at the edge of what was sampled or kept, so that the true one may be beyond.
  bool bracketed() const;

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
