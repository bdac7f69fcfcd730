// What the root finders and the optimiser are asked. A function answers NaN where it is outside its domain.
#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <vector>

namespace camc::nonlinear {

// Where an unknown is sought. The ends are included, but may be outside the function's domain (`width > 0`).
struct Range {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  std::optional<double> near;
};

struct Residual {
  double value = 0;  // left side less right side
  double scale = 0;  // the magnitude of the largest term
  double noise = 0;  // the stated error of `value`, where it is sampled or simulated
  // Optional: `value` as `plus - minus`, the sums of its positive and of its negative terms. Their ratio still says
  // how far off a root is when one side is 1e80 times the other, and `value` does not.
  double plus = 0;
  double minus = 0;
};

struct System {
  std::vector<Range> unknowns;
  std::size_t rows = 0;
  std::function<void(std::span<const double> x, std::span<Residual> residuals)> evaluate;
  // Row-major. Entries that are not finite have no formula, and are found by differences.
  std::function<void(std::span<const double> x, std::span<double> jacobian)> differentiate;
  // One evaluation's cost in arithmetic operations, roughly; it bounds the effort spent, without reading a clock.
  double cost = 100;
  // Optional: the operations done so far, where some evaluations cost far more than `cost`.
  std::function<double()> workDone;
};

}  // namespace camc::nonlinear
