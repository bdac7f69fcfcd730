// Extremes and integrals of a piecewise-smooth function over a closed interval.
//
// Both start from about 150 samples and add more wherever the function does not look like a polynomial: at kinks, at
// jumps and on the sides of narrow peaks. A feature that leaves no trace in the first samples, such as a pulse under
// about 1 % of the range wide on a constant, can be missed, as by any method that only samples.
#pragma once

#include <functional>
#include <string>

namespace camc::quadrature {

struct RangeResult {
  double value = 0;   // NaN on failure
  double at = 0;      // where the extreme is, or where the function failed
  std::string fault;  // in a designer's words; empty on success, and where the function itself gave NaN at `at`
};

// The ends may come in either order. At a jump the higher side counts.
RangeResult highest(const std::function<double(double)>& function, double from, double to);

// Reversed ends change the sign. The function may be undefined or unbounded at a few points, if its area is finite.
RangeResult integral(const std::function<double(double)>& function, double from, double to);

}  // namespace camc::quadrature
