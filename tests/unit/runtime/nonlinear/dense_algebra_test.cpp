// Expected values are closed forms.
#include "runtime/nonlinear/dense_algebra.h"

#include <doctest/doctest.h>

#include <cmath>
#include <utility>

using namespace camc::nonlinear;
using doctest::Approx;

namespace {

Matrix matrixOf(std::size_t rows, Vector entries) {
  Matrix matrix(rows, entries.size() / rows);
  matrix.entries = std::move(entries);
  return matrix;
}

}  // namespace

TEST_CASE("least squares gives the shortest solution of a singular system") {
  const Vector x = leastSquares(matrixOf(2, {1, 2, 2, 4}), Vector{5, 10});
  CHECK(x[0] == Approx(1));
  CHECK(x[1] == Approx(2));
}

TEST_CASE("non-negative least squares refits the other entries when one is held at zero") {
  // The unconstrained solution is (2, -1).
  const Vector x = nonNegativeLeastSquares(matrixOf(2, {1, 0, 1, 1}), Vector{2, 1});
  CHECK(x[0] == Approx(1.5));
  CHECK(x[1] == 0);
}

TEST_CASE("the null space holds only what a matrix sends to zero") {
  CHECK(nullSpace(matrixOf(2, {1, 0, 0, 1}), 1e-9).empty());
  const std::vector<Vector> basis = nullSpace(matrixOf(2, {1, 0.5, 1, 0.5}), 1e-9);
  REQUIRE(basis.size() == 1);
  CHECK(basis[0][1] / basis[0][0] == Approx(-2));
}
