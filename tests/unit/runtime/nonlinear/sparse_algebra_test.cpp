// Expected values are closed forms.
#include "runtime/nonlinear/sparse_algebra.h"

#include <doctest/doctest.h>

#include "runtime/nonlinear/budget.h"

using namespace camc::nonlinear;
using doctest::Approx;

namespace {

// Row i is x[i + 1] - x[i]. If it is `held`, a last row is x[0].
SparseMatrix differencesAlong(std::size_t columns, bool held) {
  auto pattern = std::make_shared<Pattern>(Pattern{columns});
  for (std::size_t i = 0; i + 1 < columns; ++i) pattern->addRow(std::vector{i, i + 1});
  if (held) pattern->addRow(std::vector<std::size_t>{0});
  SparseMatrix matrix(pattern);
  for (std::size_t k = 0; k < matrix.entries.size(); ++k) matrix.entries[k] = k % 2 == 0 ? -1 : 1;
  if (held) matrix.entries.back() = 1;
  return matrix;
}

}  // namespace

TEST_CASE("the columns of a chain fall into two groups") {
  const auto groups = independentColumns(*differencesAlong(100, false).pattern);
  REQUIRE(groups.size() == 2);
  CHECK(groups[0].size() == 50);
  CHECK(groups[1][7] == 15);
}

TEST_CASE("a sparse system is solved, square or not") {
  double work = 0;
  CHECK(leastSquares(differencesAlong(100, true), Vector(100, 1), 0, work)[99] == Approx(100));
  const Vector x = leastSquares(differencesAlong(100, false), Vector(99, 1), 1e-12, work);
  CHECK(x[0] == Approx(-49.5));
  CHECK(x[99] == Approx(49.5));
}

TEST_CASE("a chain that nothing holds can move as a whole") {
  CHECK(nullSpace(differencesAlong(100, true), 1e-6).empty());
  const std::vector<Vector> free = nullSpace(differencesAlong(100, false), 1e-6);
  REQUIRE(free.size() == 1);
  CHECK(free[0][0] == Approx(free[0][99]));
}

TEST_CASE("curvature counts only along what the equations leave free") {
  SparseMatrix saddle(fullPattern(2, 2)), equation(fullPattern(1, 2));
  saddle.entries = {1, 0, 0, -1};
  SaddlePointSystem system;
  equation.entries = {1, 0};
  CHECK(!system.factorise(saddle, Vector(2), equation, Vector(1)));
  equation.entries = {0, 1};
  REQUIRE(system.factorise(saddle, Vector(2), equation, Vector(1)));
  const Vector solution = system.solve(Vector{2, 0, 3});
  CHECK(solution[0] == Approx(2));
  CHECK(solution[1] == Approx(3));
  CHECK(solution[2] == Approx(3));
}

TEST_CASE("only the innermost budget ends a search, and the outer one pays for it") {
  const Budget outer(0);
  {
    const Budget inner(0);
    Budget::spend(1e12);
    CHECK_THROWS_AS(Budget::demand(), OutOfWork);
    const Budget innermost(0);
    CHECK_NOTHROW(Budget::demand());
  }
  CHECK_THROWS_AS(Budget::demand(), OutOfWork);
}
