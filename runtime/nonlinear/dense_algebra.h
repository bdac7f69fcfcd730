// The dense linear algebra that the solvers need. It takes plain vectors, so that Eigen, which is slow to compile,
// stays out of the header.
#pragma once

#include <span>
#include <vector>

namespace camc::nonlinear {

using Vector = std::vector<double>;

// Row-major.
struct Matrix {
  Matrix() = default;
  Matrix(std::size_t rowCount, std::size_t columnCount)
      : rows(rowCount), columns(columnCount), entries(rowCount * columnCount) {}

  double& operator()(std::size_t row, std::size_t column) { return entries[row * columns + column]; }
  double operator()(std::size_t row, std::size_t column) const { return entries[row * columns + column]; }
  std::span<double> row(std::size_t index) { return std::span(entries).subspan(index * columns, columns); }
  std::span<const double> row(std::size_t index) const { return std::span(entries).subspan(index * columns, columns); }

  std::size_t rows = 0;
  std::size_t columns = 0;
  Vector entries;
};

double dot(std::span<const double> a, std::span<const double> b);
double norm(std::span<const double> a);
double largestMagnitude(std::span<const double> a);
Vector times(const Matrix& matrix, std::span<const double> vector);
Matrix transposed(const Matrix& matrix);
// Of a square matrix. If that is singular, some entries are not finite.
Matrix inverse(const Matrix& matrix);

// Gram-Schmidt: adds the part of `vector` that is orthogonal to `basis`, if that is more than `least` of its length.
bool extendBasis(std::vector<Vector>& basis, Vector vector, double least);

// The shortest x that brings `matrix` x closest to `target`.
Vector leastSquares(const Matrix& matrix, std::span<const double> target);

// The square triangular matrix that gives every vector the same length as `matrix` does, which has no fewer rows than
// columns. A least-squares problem of any height shrinks to this.
Matrix triangularFactor(const Matrix& matrix);

// A basis of the vectors that `matrix` shrinks below `tolerance`. The matrix must be scaled to entries of about one.
std::vector<Vector> nullSpace(const Matrix& matrix, double tolerance);

// The same as leastSquares, with no entry of x negative. It may take long, and so throws OutOfWork as a search does.
Vector nonNegativeLeastSquares(const Matrix& matrix, std::span<const double> target);

}  // namespace camc::nonlinear
