// Linear algebra whose cost goes with the number of entries that are not zero. A small matrix is passed on to
// dense_algebra.h. As there, Eigen stays out of the header.
#pragma once

#include "runtime/nonlinear/dense_algebra.h"
#include "runtime/nonlinear/pattern.h"

namespace camc::nonlinear {

struct SparseMatrix {
  SparseMatrix() = default;
  explicit SparseMatrix(SharedPattern where) : pattern(std::move(where)), entries(pattern->indices.size()) {}

  std::size_t rows() const { return pattern->rows(); }
  std::size_t columns() const { return pattern->columns; }
  // The entries in the columns `pattern->row(i)`.
  std::span<double> row(std::size_t i) {
    return std::span(entries).subspan(pattern->starts[i], pattern->row(i).size());
  }
  std::span<const double> row(std::size_t i) const {
    return std::span(entries).subspan(pattern->starts[i], pattern->row(i).size());
  }
  void scaleColumns(std::span<const double> factors);

  SharedPattern pattern;
  Vector entries;
};

Matrix toDense(SparseMatrix matrix);
Vector times(const SparseMatrix& matrix, std::span<const double> vector);
Vector transposedTimes(const SparseMatrix& matrix, std::span<const double> vector);
SparseMatrix transposed(const SparseMatrix& matrix);
// For each row, the sum of the magnitudes of the terms of `matrix` times `vector`. Its rounding goes with that.
Vector magnitudesOfTerms(const SparseMatrix& matrix, std::span<const double> vector);

// The shortest x with the least |matrix x - target|² + damping |x|². Entries must be scaled to about one. If the matrix
// is large, the operations are added to `work`.
Vector leastSquares(const SparseMatrix& matrix, std::span<const double> target, double damping, double& work);

// As for a dense matrix, except that a large one gives a single vector, which is a mixture of the whole basis.
std::vector<Vector> nullSpace(const SparseMatrix& matrix, double tolerance);

// The equations of a step towards a constrained minimum,
//
//   | H + shift   Aᵀ        | | x |   | first part of the target |
//   | A           -softness | | y | = | second part              |
//
// where `shift` and `softness` are diagonal. A row of A without softness is an equation. H is made symmetric by taking
// its mean with its transpose. The patterns must not change between factorisations.
class SaddlePointSystem {
 public:
  SaddlePointSystem();
  ~SaddlePointSystem();
  SaddlePointSystem(const SaddlePointSystem&) = delete;
  SaddlePointSystem& operator=(const SaddlePointSystem&) = delete;

  // False unless the curvature is positive along all directions that the equations leave free. Throws OutOfWork rather
  // than begin what the budget cannot pay for.
  bool factorise(const SparseMatrix& h, std::span<const double> shift, const SparseMatrix& a,
                 std::span<const double> softness);
  // x, followed by y.
  Vector solve(std::span<const double> target);
  // The direction of least curvature, by inverse iteration, with a largest entry of one.
  Vector softestDirection();
  // The operations since the last call.
  double takeWork();

 private:
  struct Factors;
  std::unique_ptr<Factors> factors_;
};

}  // namespace camc::nonlinear
