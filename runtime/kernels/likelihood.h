// Maximum likelihood for the censored regression y = intercept + gradient * x + spread * noise. A censored y is known
// only to have been exceeded.
//
// The search uses the parameters (intercept, gradient, 1) / spread, in which the log-likelihood is concave for both
// kinds of noise. So Newton's method with a line search reaches the only maximum from any start, however heavy the
// censoring. Fixing a quantity such as the gradient is a linear constraint on those parameters, so the same search
// gives the quantity's profile likelihood, and from it the likelihood-ratio confidence bounds.
#pragma once

#include <array>
#include <optional>
#include <vector>

namespace camc::kernels {

enum class Noise { SmallestExtreme, Normal };

struct Observation {
  double x = 0;
  double y = 0;
  bool censored = false;
  double weight = 1;
};

struct Interval {
  double low, high;
};

class Regression {
 public:
  // Needs an uncensored observation. The gradient is 0 unless those differ in x.
  Regression(std::vector<Observation> observations, Noise noise);

  [[nodiscard]] double yAt(double x) const;
  [[nodiscard]] double gradient() const;
  // 0 if a line passes through every uncensored point and no censored one is above it: there is no maximum then.
  [[nodiscard]] double spread() const;

  // Confidence bounds: the values whose profile log-likelihood is within deviate^2 / 2 of the maximum. Null if the data
  // do not bound them.
  [[nodiscard]] std::optional<Interval> boundsOfY(double x, double deviate) const;
  [[nodiscard]] std::optional<Interval> boundsOfX(double y, double deviate) const;
  [[nodiscard]] std::optional<Interval> boundsOfGradient(double deviate) const;
  [[nodiscard]] std::optional<Interval> boundsOfSpread(double deviate) const;

  struct Sample {
    std::vector<Observation> points;  // x about its mean, y about the trend and in units of `scale_`
    Noise noise;
    bool hasGradient = false;
  };

 private:
  void removeTrend();
  [[nodiscard]] double trendAt(double x) const { return meanY_ + trend_ * (x - meanX_); }

  Sample sample_;
  double meanX_ = 0, meanY_ = 0, trend_ = 0, scale_ = 0;
  std::array<double, 3> best_{0, 0, 1};
  double highest_ = 0;
};

}  // namespace camc::kernels
