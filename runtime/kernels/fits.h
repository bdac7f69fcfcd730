// Life data as censored regressions on logarithms: what data allow an estimate, and what the estimates mean. All of
// these throw KernelFault where there is none. A `deviate` is the normal quantile of a two-sided confidence level.
#pragma once

#include <span>
#include <vector>

#include "runtime/kernels/likelihood.h"

namespace camc::kernels {

struct LifeData {
  std::span<const double> failures, survivors;
};

// ln(life) = ln(scale) + spread * noise. Smallest-extreme noise makes it Weibull's law, with shape 1 / spread.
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
  double runout = 0;  // lives from it up are unbroken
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

// The failures in order, each with the median rank of the fraction failed by then: Johnson's adjustment for survivors,
// in Benard's approximation. Of more than `most` failures, an even selection that keeps both ends.
struct Ranks {
  std::vector<double> lives, fractions;
};

Ranks medianRanks(const LifeData& data, std::size_t most);

}  // namespace camc::kernels
