// Evaluates a system and its Jacobian. Every search in several unknowns goes through here, so this is the one place
// that keeps points inside their ranges, caches expensive values, and counts the work that budgets are set against.
#pragma once

#include <functional>
#include <map>
#include <span>

#include "runtime/nonlinear/budget.h"
#include "runtime/nonlinear/sparse_algebra.h"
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
  using Measure = std::function<Vector(const Point&)>;  // a function of the rows, with a value for each

  explicit Evaluator(const System& system) : system_(system) {}

  // `x` is first brought inside the ranges. Throws OutOfWork if the search's Budget is spent.
  Point at(Vector x);

  // Exact where the system has a formula, and by finite differences elsewhere. Zero where both fail.
  SparseMatrix sparseJacobian(const Point& point);
  Matrix jacobian(const Point& point) { return toDense(sparseJacobian(point)); }

  // Finite differences of `measure` along one unknown. Zero where they fail.
  Vector differences(const Point& point, std::size_t unknown, const Measure& measure);
  // The same, for each of the entries that are not finite.
  void fillByDifferences(const Point& point, const Measure& measure, SparseMatrix& slopes);

  const SharedPattern& pattern();
  const System& system() const { return system_; }
  const Range& range(std::size_t unknown) const { return system_.unknowns[unknown]; }
  std::size_t unknowns() const { return system_.unknowns.size(); }
  bool isExpensive() const { return nonlinear::isExpensive(system_); }
  // The size of each unknown, or a typical one where it is zero.
  Vector sizesAt(std::span<const double> x) const;

  // The operations done so far. A search adds those of its own algebra with `charge`.
  double work() const { return work_; }
  void charge(double operations) {
    work_ += operations;
    Budget::spend(operations);
  }
  // Takes over the work of a subproblem, which the Budget has been told of already.
  void absorb(double operations) { work_ += operations; }

 private:
  Vector differencesOfGroup(const Point& point, std::span<const std::size_t> group, const Measure& measure,
                            Vector& steps);

  const System& system_;
  SharedPattern pattern_;
  std::map<Vector, std::vector<Residual>> cache_;  // only of an expensive system
  double work_ = 0;
};

Vector valuesOf(const Point& point);

}  // namespace camc::nonlinear
