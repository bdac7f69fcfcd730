#include "runtime/optimize/linear_relaxation.h"

#include <doctest/doctest.h>

#include "tests/unit/runtime/nonlinear/formulas.h"

namespace {

using camc::optimize::Box;
using camc::optimize::EnclosedRow;
using camc::optimize::Interval;
using camc::optimize::LinearRelaxation;

// The row `centre + slopes · x <= 0` over a box whose midpoint is zero, with each slope known only to `doubt`.
EnclosedRow planeOver(const Box& box, double centre, const std::vector<double>& slopes, double doubt = 0) {
  EnclosedRow row{.allowed = {-formulas::inf, 0}};
  row.value.setConstant(Interval::point(centre));
  for (std::size_t j = 0; j < box.size(); ++j) {
    row.value.directions |= 1U << j;
    row.value.slopes[j] = {slopes[j] - doubt, slopes[j] + doubt};
    row.value.value = row.value.value + row.value.slopes[j] * box[j];
  }
  return row;
}

}  // namespace

TEST_CASE("rows that exclude nothing alone narrow a box to the triangle that they enclose together") {
  // The corners are (0.1, 0), (-0.1, 0.1) and (0, -0.1).
  Box box(2, {-1, 1});
  const std::vector rows{planeOver(box, -0.1, {1, 2}), planeOver(box, -0.1, {1, -1}), planeOver(box, -0.1, {-2, -1})};
  double work = 0;
  REQUIRE(LinearRelaxation().narrow(box, rows, work));
  for (const Interval range : box) {
    CHECK(range.low == doctest::Approx(-0.1));
    CHECK(range.high == doctest::Approx(0.1));
  }
}

TEST_CASE("rows that contradict each other only together exclude a box") {
  Box box(3, {-1, 1});
  const std::vector rows{planeOver(box, 0, {1, 2, 1}), planeOver(box, 0, {1, -1, 1}),
                         planeOver(box, 1e-6, {-2, -1, -2})};
  double work = 0;
  CHECK(!LinearRelaxation().narrow(box, rows, work));
}

TEST_CASE("a point that meets every row is never narrowed away") {
  formulas::Random random(1);
  LinearRelaxation relaxation;
  int narrowed = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    Box box(1 + random.below(6), {-1, 1});
    std::vector<double> point(box.size());
    for (double& x : point) x = random.below(5) == 0 ? 1 : random.between(-1, 1);
    std::vector<EnclosedRow> rows(1 + random.below(12));
    for (EnclosedRow& row : rows) {
      const double size = random.decades(-9, 9);
      const double doubt = size * random.decades(-12, 0);
      std::vector<double> slopes(box.size());
      Interval atPoint;
      for (std::size_t j = 0; j < box.size(); ++j) {
        slopes[j] = random.below(4) == 0 ? 0 : size * random.between(-1, 1);
        const double trueSlope = random.below(2) == 0 ? slopes[j] - doubt : slopes[j] + doubt;
        atPoint = atPoint + Interval::point(trueSlope) * point[j];
      }
      row = planeOver(box, -atPoint.high, slopes, doubt);
    }
    double work = 0;
    bool kept = relaxation.narrow(box, rows, work);
    for (std::size_t j = 0; j < box.size(); ++j) kept = kept && box[j].contains(point[j]);
    if (!kept) FAIL_CHECK("trial " << trial);
    narrowed += box[0].width() < 0.01 ? 1 : 0;
  }
  CHECK(narrowed > 200);
}
