// Evaluates a system and its Jacobian. Every search in several unknowns goes through here, so this is the one place
// that keeps points inside their ranges, caches expensive values, and counts the work that budgets are set against.
#pragma once

#include <functional>
#include <map>
#include <span>

#include "runtime/nonlinear/dense_algebra.h"
#include "runtime/nonlinear/tolerance.h"

namespace camc::nonlinear {

// Operations that a call takes beyond the formula itself.
constexpr double callOverhead = 100;

struct Point {
  Vector x;
  std::vector<Residual> rows;

  bool defined() const {
    return std::ranges::all_of(rows, [](const Residual& row) { return std::isfinite(row.value); });
  }
  // The largest stated error, as a share of its row's scale.
  double relativeNoise() const;
  bool isNoisy() const { return relativeNoise() > leastNoise; }
};

class Evaluator {
 public:
  explicit Evaluator(const System& system) : system_(system) {}

  // `x` is first brought inside the ranges.
  Point at(Vector x);

  // Exact where the system has a formula, and by finite differences elsewhere. Zero where both fail.
  Matrix jacobian(const Point& point);

  // Finite differences of `measure`, a function of the rows, along one unknown. Zero where they fail.
  Vector differences(const Point& point, std::size_t unknown, const std::function<Vector(const Point&)>& measure);

  const System& system() const { return system_; }
  const Range& range(std::size_t unknown) const { return system_.unknowns[unknown]; }
  std::size_t unknowns() const { return system_.unknowns.size(); }
  bool isExpensive() const { return system_.cost >= expensiveCost; }
  // The size of each unknown, or a typical one where it is zero.
  Vector sizesAt(std::span<const double> x) const;

  // The operations done so far. A search adds those of its own algebra with `charge`.
  double work() const { return work_; }
  void charge(double operations) { work_ += operations; }

 private:
  const System& system_;
  std::map<Vector, std::vector<Residual>> cache_;  // only of an expensive system
  double work_ = 0;
};

Vector valuesOf(const Point& point);

}  // namespace camc::nonlinear
