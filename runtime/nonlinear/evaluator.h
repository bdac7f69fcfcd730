// A system's values and slopes at a point, with a count of the work done, so that effort is bounded without a clock.
#pragma once

#include <functional>
#include <map>
#include <span>

#include "runtime/nonlinear/dense_algebra.h"
#include "runtime/nonlinear/tolerance.h"

namespace camc::nonlinear {

struct Point {
  Vector x;
  std::vector<Residual> rows;

  bool defined() const {
    return std::ranges::all_of(rows, [](const Residual& row) { return std::isfinite(row.value); });
  }
  // The largest stated error, as a share of its row.
  double relativeNoise() const;
};

class Evaluator {
 public:
  explicit Evaluator(const System& system) : system_(system) {}

  // `x` is first brought inside the ranges.
  Point at(Vector x);

  // Exact where the system has a formula, by differences elsewhere, and zero where neither is to be had.
  Matrix jacobian(const Point& point);

  // The slopes of `measure`, a function of the rows, along one unknown. They are zero where none is to be had.
  Vector differences(const Point& point, std::size_t unknown, const std::function<Vector(const Point&)>& measure);

  const System& system() const { return system_; }
  const Range& range(std::size_t unknown) const { return system_.unknowns[unknown]; }
  std::size_t unknowns() const { return system_.unknowns.size(); }
  bool isExpensive() const { return system_.cost >= expensiveCost; }
  // The size of each unknown, or a typical one where it is zero.
  Vector sizesAt(std::span<const double> x) const;

  // In operations, as System::cost is.
  double work() const { return work_; }
  void charge(double operations) { work_ += operations; }

 private:
  const System& system_;
  std::map<Vector, std::vector<Residual>> cache_;  // of a dear system only
  double work_ = 0;
};

Vector valuesOf(const Point& point);

}  // namespace camc::nonlinear
