// Fits life distributions and S-N lines to failures. Each is a regression on the logarithm of life, in which a part
// that has not failed is a censored observation (likelihood.h). This file checks that the data allow an estimate, and
// translates the regression's parameters into the engineer's.
//
// Everything here throws KernelFault where no estimate exists. A `deviate` is the standard normal quantile of a
// two-sided confidence level: 1.96 for 95 %.
#pragma once

#include <span>
#include <vector>

#include "runtime/kernels/likelihood.h"

namespace camc::kernels {

struct LifeData {
  std::span<const double> failures, survivors;
};

// ln(life) = ln(scale) + spread * noise. Normal noise gives the lognormal distribution. Noise from the smallest extreme
// value distribution gives Weibull's, with shape 1 / spread.
class LifeFit {
 public:
  LifeFit(const LifeData& data, Noise noise);

  [[nodiscard]] double scale() const;
  [[nodiscard]] double median() const;
  [[nodiscard]] double spread() const { return line_.spread(); }
  [[nodiscard]] Interval scaleBounds(double deviate) const;
  [[nodiscard]] Interval spreadBounds(double deviate) const;

 private:
  Regression line_;
  Noise noise_;
};

struct FatigueTests {
  std::span<const double> stresses, lives;
  double runout = 0;  // a specimen with this life or more did not break
};

// ln(life) = constant - slope * ln(stress) + spread * normal noise.
class SnFit {
 public:
  explicit SnFit(const FatigueTests& tests);

  [[nodiscard]] double slope() const { return -line_.gradient(); }
  [[nodiscard]] double spread() const { return line_.spread(); }
  [[nodiscard]] double stressAt(double cycles) const;
  [[nodiscard]] Interval slopeBounds(double deviate) const;
  [[nodiscard]] Interval spreadBounds(double deviate) const;
  [[nodiscard]] Interval stressBounds(double cycles, double deviate) const;

 private:
  Regression line_;
};

// The points of a probability plot: the failures in order, each with its median rank (Benard's approximation, with
// Johnson's adjustment for survivors). More than `most` failures are thinned evenly, keeping the first and last.
struct Ranks {
  std::vector<double> lives, fractions;
};

Ranks medianRanks(const LifeData& data, std::size_t most);

}  // namespace camc::kernels
