// One equation in one unknown, and the three ways to close in on a place: a change of sign, a dip, a domain's edge.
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
  double miss() const { return std::abs(value); }
};

inline bool oppositeSigns(const Sample& a, const Sample& b) {
  return (a.value < 0 && b.value > 0) || (a.value > 0 && b.value < 0);
}

class ScalarEquation {
 public:
  explicit ScalarEquation(const System& system) : system_(system) {}

  // Not defined outside the range.
  Sample at(double x);

  const Range& range() const { return system_.unknowns.front(); }
  bool isExpensive() const { return system_.cost >= nonlinear::expensiveCost; }
  long evaluations() const { return evaluations_; }
  // The defined sample that came closest to zero.
  const std::optional<Sample>& best() const { return best_; }

 private:
  const System& system_;
  std::map<double, Sample> cache_;  // of a dear function only
  std::optional<Sample> best_;
  long evaluations_ = 0;
};

struct Bracket {
  Sample low;
  Sample high;
  std::optional<Sample> hole;  // a point between them that is outside the domain

  const Sample& better() const { return low.miss() <= high.miss() ? low : high; }
};

// The distance from `x` to the next number.
double spacingAt(double x);

// Narrows a change of sign to an exact zero, neighbouring numbers, a share of the noise, or a hole.
Bracket narrowSignChange(ScalarEquation& equation, const Sample& low, const Sample& high);

// Follows a dip towards zero. Gives its bottom, or the first point that is across zero.
Sample minimiseDip(ScalarEquation& equation, Sample low, Sample middle, Sample high);

// Bisects from a point inside the domain towards one outside it, and adds the defined points that it meets.
void approachEdge(ScalarEquation& equation, Sample inside, double outside, int steps, std::vector<Sample>& met);

}  // namespace camc::roots
