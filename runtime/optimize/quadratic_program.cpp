#include "runtime/optimize/quadratic_program.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace camc::optimize {
namespace {

using nonlinear::dot;
using nonlinear::Matrix;
using nonlinear::Vector;

// A constraint that is off by less than this share of its terms is met, as far as rounding lets one tell.
constexpr double roundingOfRow = 1e-14;
// A constraint depends on the active ones if less than this share of its normal is left beside theirs.
constexpr double leastNewDirection = 1e-14;
// Each constraint is seldom activated more than once. Many more changes mean that rounding has caused a cycle.
constexpr std::size_t changesPerConstraint = 5;

// The inverse of the Cholesky factor L of `matrix` = L·L'.
std::optional<Matrix> inverseCholeskyFactor(Matrix matrix) {
  const std::size_t size = matrix.rows;
  Matrix inverse(size, size);
  for (std::size_t i = 0; i < size; ++i) {
    inverse(i, i) = 1;
    for (std::size_t j = 0; j < i; ++j) {
      matrix(i, j) = (matrix(i, j) - dot(matrix.row(i).first(j), matrix.row(j).first(j))) / matrix(j, j);
      for (std::size_t k = 0; k <= j; ++k) inverse(i, k) -= matrix(i, j) * inverse(j, k);
    }
    const double pivot = matrix(i, i) - dot(matrix.row(i).first(i), matrix.row(i).first(i));
    if (!(pivot > 0 && std::isfinite(pivot))) return std::nullopt;
    matrix(i, i) = std::sqrt(pivot);
    for (double& entry : inverse.row(i)) entry /= matrix(i, i);
  }
  return inverse;
}

// The Givens rotation that takes (a, b) to (length, 0).
struct PlaneRotation {
  PlaneRotation(double a, double b)
      : length(std::hypot(a, b)), cosine(length > 0 ? a / length : 1), sine(length > 0 ? b / length : 0) {}

  void apply(double& a, double& b) const {
    const double first = cosine * a + sine * b;
    b = cosine * b - sine * a;
    a = first;
  }
  void applyToRows(Matrix& matrix, std::size_t upper) const {
    for (std::size_t j = 0; j < matrix.columns; ++j) apply(matrix(upper, j), matrix(upper + 1, j));
  }

  double length;
  double cosine;
  double sine;
};

// Constraints are numbered by their rows, and then come each variable's lower and upper bound.
class DualActiveSet {
 public:
  DualActiveSet(const QuadraticProgram& program, Matrix basis)
      : program_(program),
        rows_(program.values.size()),
        basis_(std::move(basis)),
        x_(basis_.rows),
        isActive_(rows_ + 2 * x_.size()) {
    moveAlong(times(basis_, program.slopes.row(0)), 1);
  }

  std::optional<QuadraticSolution> solve() {
    for (std::size_t i = 1; i <= program_.equations; ++i) {
      if (!activate(i, excess(i) < 0 ? -1 : 1)) return std::nullopt;
    }
    for (std::size_t changes = 0; const std::size_t violated = mostViolated(); ++changes) {
      if (changes > changesPerConstraint * isActive_.size() || !activate(violated, 1)) return std::nullopt;
    }
    QuadraticSolution solution{x_, Vector(rows_)};
    solution.multipliers[0] = 1;
    for (const Active& active : active_) {
      if (active.constraint < rows_) solution.multipliers[active.constraint] = active.sign * active.multiplier;
      if (active.constraint >= rows_) solution.x[variableOf(active.constraint)] = limitOf(active.constraint);
    }
    if (!std::isfinite(nonlinear::norm(solution.x))) return std::nullopt;
    return solution;
  }

 private:
  struct Active {
    std::size_t constraint = 0;
    double sign = 1;  // -1 for an equation that was met from below
    double multiplier = 0;
    Vector column;  // its normal in the basis; together, these columns are upper triangular
  };

  std::size_t variableOf(std::size_t bound) const { return (bound - rows_) / 2; }
  double sideOf(std::size_t bound) const { return (bound - rows_) % 2 == 0 ? -1 : 1; }
  double limitOf(std::size_t bound) const {
    return (sideOf(bound) < 0 ? program_.low : program_.high)[variableOf(bound)];
  }

  double excess(std::size_t constraint) const {
    if (constraint >= rows_) return sideOf(constraint) * (x_[variableOf(constraint)] - limitOf(constraint));
    return program_.values[constraint] + dot(program_.slopes.row(constraint), x_);
  }

  // Zero if all are met.
  std::size_t mostViolated() const {
    const double size = nonlinear::largestMagnitude(x_);
    std::size_t worst = 0;
    double farthest = roundingOfRow * size;
    for (std::size_t i = program_.equations + 1; i < isActive_.size(); ++i) {
      if (isActive_[i] || excess(i) <= 0) continue;
      const double distance = excess(i) / (i < rows_ ? nonlinear::norm(program_.slopes.row(i)) : 1);
      if (distance > farthest) worst = i, farthest = distance;
    }
    return worst;
  }

  Vector normalInBasis(std::size_t constraint, double sign) const {
    Vector normal(x_.size());
    for (std::size_t k = 0; k < normal.size(); ++k) {
      normal[k] = constraint < rows_ ? sign * dot(basis_.row(k), program_.slopes.row(constraint))
                                     : sideOf(constraint) * basis_(k, variableOf(constraint));
    }
    return normal;
  }

  // Against `normal`, in the directions that leave the active constraints as they are.
  void moveAlong(const Vector& normal, double length) {
    for (std::size_t k = active_.size(); k < x_.size(); ++k) {
      for (std::size_t j = 0; j < x_.size(); ++j) x_[j] -= length * normal[k] * basis_(k, j);
    }
  }

  // How fast each active multiplier falls as that of `normal` rises.
  Vector multiplierRates(Vector normal) const {
    normal.resize(active_.size());
    for (std::size_t k = normal.size(); k-- > 0;) {
      normal[k] /= active_[k].column[k];
      for (std::size_t i = 0; i < k; ++i) normal[i] -= normal[k] * active_[k].column[i];
    }
    return normal;
  }

  // Raises its multiplier until it is met, and drops each inequality whose multiplier falls to zero on the way.
  bool activate(std::size_t constraint, double sign) {
    for (double multiplier = 0;;) {
      Vector normal = normalInBasis(constraint, sign);
      const double free = nonlinear::norm(std::span(normal).subspan(active_.size()));
      const bool canMove = free > leastNewDirection * nonlinear::norm(normal);
      const Vector rates = multiplierRates(normal);
      double step = canMove ? std::max(sign * excess(constraint), 0.0) / (free * free) : HUGE_VAL;
      std::optional<std::size_t> blocking;
      for (std::size_t k = 0; k < active_.size(); ++k) {
        if (active_[k].constraint > program_.equations && rates[k] > 0 && active_[k].multiplier / rates[k] < step)
          blocking = k, step = active_[k].multiplier / rates[k];
      }
      if (!std::isfinite(step)) return constraint <= program_.equations && excess(constraint) == 0;
      if (canMove) moveAlong(normal, step);
      for (std::size_t k = 0; k < active_.size(); ++k) active_[k].multiplier -= step * rates[k];
      multiplier += step;
      if (!blocking) return add({constraint, sign, multiplier, std::move(normal)}), true;
      drop(*blocking);
    }
  }

  void add(Active added) {
    for (std::size_t k = x_.size() - 1; k > active_.size(); --k) {
      if (added.column[k] == 0) continue;
      const PlaneRotation rotation(added.column[k - 1], added.column[k]);
      rotation.apply(added.column[k - 1], added.column[k]);
      rotation.applyToRows(basis_, k - 1);
    }
    isActive_[added.constraint] = true;
    active_.push_back(std::move(added));
  }

  void drop(std::size_t position) {
    isActive_[active_[position].constraint] = false;
    active_.erase(active_.begin() + static_cast<std::ptrdiff_t>(position));
    for (std::size_t k = position; k < active_.size(); ++k) {
      const PlaneRotation rotation(active_[k].column[k], active_[k].column[k + 1]);
      for (std::size_t i = k; i < active_.size(); ++i) rotation.apply(active_[i].column[k], active_[i].column[k + 1]);
      rotation.applyToRows(basis_, k);
    }
  }

  const QuadraticProgram& program_;
  std::size_t rows_;
  Matrix basis_;  // its rows are orthonormal under the Hessian; those after the active ones' are free directions
  Vector x_;
  std::vector<Active> active_;
  std::vector<bool> isActive_;
};

}  // namespace

std::optional<QuadraticSolution> solveQuadraticProgram(const QuadraticProgram& program) {
  std::optional<Matrix> basis = inverseCholeskyFactor(program.hessian);
  if (!basis) return std::nullopt;
  return DualActiveSet(program, std::move(*basis)).solve();
}

}  // namespace camc::optimize
