// One equation in one unknown, and the three ways to refine what a scan has seen: a change of sign, a dip of the
// residual towards zero, and an edge of the domain. The methods are those of runtime/scalar; what is added here is
// when to stop, given that the function may be noisy, expensive or undefined in places.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "runtime/nonlinear/tolerance.h"

namespace camc::roots {

using nonlinear::epsilon;
using nonlinear::infinity;
using nonlinear::Range;
using nonlinear::Residual;
using nonlinear::System;

struct Sample : Residual {
  double x = 0;

  bool defined() const { return !std::isnan(value); }
  double miss() const { return std::abs(value); }  // how far the equation is from holding
};

inline bool oppositeSigns(const Sample& a, const Sample& b) {
  return (a.value < 0 && b.value > 0) || (a.value > 0 && b.value < 0);
}

class ScalarEquation {
 public:
  explicit ScalarEquation(const System& system) : system_(system) {}

  // The sample is undefined if `x` is outside the range.
  Sample at(double x);

  const Range& range() const { return system_.unknowns.front(); }
  bool isExpensive() const { return system_.cost >= nonlinear::expensiveCost; }
  long evaluations() const { return evaluations_; }
  // The defined sample that came closest to zero.
  const std::optional<Sample>& best() const { return best_; }

 private:
  const System& system_;
  std::map<double, Sample> cache_;  // only of an expensive function
  std::optional<Sample> best_;
  long evaluations_ = 0;
};

struct Bracket {
  Sample low;
  Sample high;
  std::optional<Sample> hole;  // a point between them that is outside the domain

  const Sample& better() const { return low.miss() <= high.miss() ? low : high; }
};

// The distance from `x` to the next floating-point number.
double spacingAt(double x);

// Stops at an exact zero, at neighbouring numbers, well within the noise, or at a hole in the domain.
Bracket narrowSignChange(ScalarEquation& equation, const Sample& low, const Sample& high);

// Minimises the miss between `low` and `high`. Gives the bottom, or the first point found that has the other sign.
Sample minimiseDip(ScalarEquation& equation, const Sample& low, Sample middle, const Sample& high);

// Bisects from a point inside the domain towards one outside it, and adds the defined points that it meets.
void approachEdge(ScalarEquation& equation, Sample inside, double outside, int steps, std::vector<Sample>& met);

}  // namespace camc::roots
