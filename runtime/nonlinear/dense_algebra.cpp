#include "runtime/nonlinear/dense_algebra.h"

#include <Eigen/LU>
#include <Eigen/QR>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "runtime/nonlinear/budget.h"

namespace camc::nonlinear {
namespace {

// A row of smaller entries counts as empty, since their squares would underflow.
constexpr double leastEntry = 1e-150;
// A pivot or a gradient below this share of its column or target is rounding.
constexpr double rankTolerance = 1e-13;
// The limit of Lawson and Hanson's own code, against cycling.
constexpr std::size_t roundsPerColumn = 3;

Eigen::MatrixXd toEigen(const Matrix& matrix) {
  using RowMajor = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
  return Eigen::Map<const RowMajor>(matrix.entries.data(), static_cast<Eigen::Index>(matrix.rows),
                                    static_cast<Eigen::Index>(matrix.columns));
}

Vector fromEigen(const Eigen::VectorXd& vector) { return {vector.data(), vector.data() + vector.size()}; }

std::vector<std::size_t> rowsInUse(const Matrix& matrix) {
  std::vector<std::size_t> rows;
  for (std::size_t i = 0; i < matrix.rows; ++i) {
    if (largestMagnitude(matrix.row(i)) > leastEntry) rows.push_back(i);
  }
  return rows;
}

Vector solveDense(const Matrix& matrix, std::span<const double> target) {
  Budget::spend(static_cast<double>(matrix.entries.size() * std::min(matrix.rows, matrix.columns)));
  const Eigen::MatrixXd a = toEigen(matrix);
  const Eigen::VectorXd b = Eigen::Map<const Eigen::VectorXd>(target.data(), a.rows());
  if (a.rows() == a.cols()) {
    // Elimination does not mind how the columns are scaled, so each pivot is judged against its own column.
    const Eigen::PartialPivLU<Eigen::MatrixXd> lu(a);
    bool regular = true;
    for (Eigen::Index j = 0; j < a.cols(); ++j) {
      regular = regular && std::abs(lu.matrixLU()(j, j)) > rankTolerance * a.col(j).cwiseAbs().maxCoeff();
    }
    if (regular) return fromEigen(lu.solve(b));
  }
  Eigen::CompleteOrthogonalDecomposition<Eigen::MatrixXd> decomposition(a.rows(), a.cols());
  decomposition.setThreshold(rankTolerance);
  decomposition.compute(a);
  return fromEigen(decomposition.solve(b));
}

// The least-squares solution in the chosen columns, with zero for the others.
Vector solveInColumns(const Matrix& matrix, std::span<const double> target, const std::vector<bool>& chosen) {
  Matrix part = matrix;
  for (std::size_t i = 0; i < part.rows; ++i) {
    for (std::size_t j = 0; j < part.columns; ++j) part(i, j) = chosen[j] ? part(i, j) : 0;
  }
  return leastSquares(part, target);
}

// Moves `x` towards the solution in the chosen columns, and drops each column whose entry reaches zero on the way.
void moveWhilePositive(const Matrix& matrix, std::span<const double> target, std::vector<bool>& chosen, Vector& x) {
  for (std::size_t round = 0; round <= x.size(); ++round) {
    const Vector goal = solveInColumns(matrix, target, chosen);
    double share = 1;
    std::size_t blocking = x.size();
    for (std::size_t j = 0; j < x.size(); ++j) {
      if (!chosen[j] || goal[j] >= 0 || x[j] / (x[j] - goal[j]) >= share) continue;
      share = x[j] / (x[j] - goal[j]);
      blocking = j;
    }
    for (std::size_t j = 0; j < x.size(); ++j) x[j] = chosen[j] ? std::max(0.0, x[j] + share * (goal[j] - x[j])) : 0;
    if (blocking == x.size()) return;
    chosen[blocking] = false;
    x[blocking] = 0;
  }
}

}  // namespace

double dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

double norm(std::span<const double> a) { return std::sqrt(dot(a, a)); }

double largestMagnitude(std::span<const double> a) {
  double largest = 0;
  for (const double entry : a) largest = std::max(largest, std::abs(entry));
  return largest;
}

Vector times(const Matrix& matrix, std::span<const double> vector) {
  Vector product(matrix.rows);
  for (std::size_t i = 0; i < matrix.rows; ++i) product[i] = dot(matrix.row(i), vector);
  return product;
}

Matrix inverse(const Matrix& matrix) {
  Matrix result(matrix.rows, matrix.columns);
  const Eigen::MatrixXd byRows = toEigen(matrix).partialPivLu().inverse().transpose();
  std::copy_n(byRows.data(), result.entries.size(), result.entries.begin());
  return result;
}

Matrix transposed(const Matrix& matrix) {
  Matrix result(matrix.columns, matrix.rows);
  for (std::size_t i = 0; i < matrix.rows; ++i) {
    for (std::size_t j = 0; j < matrix.columns; ++j) result(j, i) = matrix(i, j);
  }
  return result;
}

bool extendBasis(std::vector<Vector>& basis, Vector vector, double least) {
  const double length = norm(vector);
  Budget::spend(static_cast<double>(8 * basis.size() * vector.size()));
  // The second pass removes what rounding left of the first.
  for (int pass = 0; pass < 2; ++pass) {
    for (const Vector& known : basis) {
      const double share = dot(known, vector);
      for (std::size_t j = 0; j < vector.size(); ++j) vector[j] -= share * known[j];
    }
  }
  const double left = norm(vector);
  if (!(left > least * length)) return false;
  for (double& entry : vector) entry /= left;
  basis.push_back(std::move(vector));
  return true;
}

Vector leastSquares(const Matrix& matrix, std::span<const double> target) {
  // Rows and columns of zeros (inactive constraints, fixed unknowns) are often most of the matrix, so they are left
  // out.
  const std::vector<std::size_t> rows = rowsInUse(matrix), columns = rowsInUse(transposed(matrix));
  Vector x(matrix.columns);
  if (rows.empty()) return x;
  Matrix part(rows.size(), columns.size());
  Vector partTarget(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    partTarget[i] = target[rows[i]];
    for (std::size_t j = 0; j < columns.size(); ++j) part(i, j) = matrix(rows[i], columns[j]);
  }
  const Vector solved = solveDense(part, partTarget);
  for (std::size_t j = 0; j < columns.size(); ++j) x[columns[j]] = solved[j];
  return x;
}

Matrix triangularFactor(const Matrix& matrix) {
  const Eigen::HouseholderQR<Eigen::MatrixXd> qr(toEigen(matrix));
  Matrix factor(matrix.columns, matrix.columns);
  for (std::size_t i = 0; i < factor.rows; ++i) {
    for (std::size_t j = i; j < factor.columns; ++j)
      factor(i, j) = qr.matrixQR()(static_cast<Eigen::Index>(i), static_cast<Eigen::Index>(j));
  }
  return factor;
}

std::vector<Vector> nullSpace(const Matrix& matrix, double tolerance) {
  // An added row of zeros changes nothing, and spares Eigen a matrix with no rows.
  Matrix padded = matrix;
  padded.entries.resize(++padded.rows * padded.columns);
  const Eigen::ColPivHouseholderQR<Eigen::MatrixXd> qr(toEigen(padded));
  const Eigen::MatrixXd& r = qr.matrixQR();
  Eigen::Index rank = 0;
  while (rank < std::min(r.rows(), r.cols()) && std::abs(r(rank, rank)) > tolerance) ++rank;

  std::vector<Vector> basis;
  for (Eigen::Index free = rank; free < r.cols(); ++free) {
    Eigen::VectorXd pivoted = Eigen::VectorXd::Zero(r.cols());
    pivoted[free] = 1;
    Vector vector(matrix.columns);
    for (Eigen::Index i = rank - 1; i >= 0; --i) {
      for (Eigen::Index j = i + 1; j <= free; ++j) pivoted[i] -= r(i, j) * pivoted[j] / r(i, i);
    }
    for (Eigen::Index i = 0; i < r.cols(); ++i) vector[qr.colsPermutation().indices()[i]] = pivoted[i];
    const double largest = largestMagnitude(vector);
    for (double& entry : vector) entry /= largest;
    basis.push_back(std::move(vector));
  }
  return basis;
}

// Lawson and Hanson's active-set method, which Eigen 3.4 lacks.
Vector nonNegativeLeastSquares(const Matrix& matrix, std::span<const double> target) {
  const Matrix columns = transposed(matrix);
  Vector x(matrix.columns);
  std::vector<bool> chosen(matrix.columns);
  for (std::size_t round = 0; round < roundsPerColumn * matrix.columns; ++round) {
    Budget::demand();
    Vector left = times(matrix, x);
    for (std::size_t i = 0; i < left.size(); ++i) left[i] = target[i] - left[i];
    Vector gain = times(columns, left);
    for (std::size_t j = 0; j < gain.size(); ++j) gain[j] = chosen[j] ? 0 : gain[j];
    const auto steepest = std::ranges::max_element(gain);
    if (*steepest <= rankTolerance * norm(target)) break;
    chosen[steepest - gain.begin()] = true;
    moveWhilePositive(matrix, target, chosen, x);
  }
  return x;
}

}  // namespace camc::nonlinear
