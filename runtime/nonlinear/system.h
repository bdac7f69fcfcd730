// A system of nonlinear functions, as the root finders and the optimiser receive it: callbacks on plain numbers, so
// that neither knows anything of the compiler. Each function is a "row". Outside its domain a row gives NaN.
#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "runtime/intervals/enclosure.h"
#include "runtime/intervals/proof.h"
#include "runtime/nonlinear/pattern.h"

namespace camc::nonlinear {

// Where an unknown is sought. The ends are included, but may be outside the function's domain, as for `width > 0`.
struct Range {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  std::optional<double> near;  // the designer's guess
};

struct Residual {
  double value = 0;  // left side less right side
  double scale = 0;  // the magnitude of the largest term, to which tolerances are relative
  double noise = 0;  // the stated error of `value`, if it comes from sampling or a simulation
  // Optional: the sums of the positive and of the negative terms, so that `value` is `plus - minus`. When one side is
  // 1e80 times the other, `value` is just the larger side, and only their ratio says how far away the root is.
  double plus = 0;
  double minus = 0;
};

struct System {
  std::vector<Range> unknowns;
  std::size_t rows = 0;
  std::function<void(std::span<const double> x, std::span<Residual> residuals)> evaluate;
  // The entries of `pattern`, row by row. Those that are not finite have no formula, and are found by differences.
  std::function<void(std::span<const double> x, std::span<double> jacobian)> differentiate;
  // Roughly how many arithmetic operations one evaluation takes. Budgets are counted in these rather than in seconds,
  // so that a design gives the same answer on every machine.
  double cost = 100;
  // Optional: the operations done so far, where some evaluations cost far more than `cost`.
  std::function<double()> workDone;
  // Optional: over a box of the unknowns, encloses each row's `value`, and after those each row's `scale`. It fills in
  // as many of them as it is given room for.
  intervals::BoxFunction enclose;
  // Optional: which rows depend on which unknowns. Without it, all depend on all.
  SharedPattern pattern;

  bool isLarge() const { return unknowns.size() > mostDenseUnknowns; }
  // The part of a `jacobian` that belongs to a row.
  std::span<double> slopesOf(std::size_t row, std::span<double> jacobian) const {
    return pattern ? jacobian.subspan(pattern->starts[row], pattern->row(row).size())
                   : jacobian.subspan(row * unknowns.size(), unknowns.size());
  }
};

}  // namespace camc::nonlinear
