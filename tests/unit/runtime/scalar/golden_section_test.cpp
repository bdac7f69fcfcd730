// Expected values are closed forms.
#include "runtime/scalar/golden_section.h"

#include <doctest/doctest.h>

#include <cmath>

using namespace camc::scalar;

namespace {

CurvePoint topOf(const Curve& curve, double left, double top, double right) {
  return climb(curve, {{left, curve(left)}, {top, curve(top)}, {right, curve(right)}}, 2 * roundingUnit);
}

}  // namespace

TEST_CASE("the height of a peak has all its digits, be it smooth, a kink or a jump") {
  CHECK(std::abs(topOf([](double x) { return std::sin(x); }, 0, 1, 3).y - 1) < 1e-15);
  CHECK(std::abs(topOf([](double x) { return 1 - std::abs(x - 0.3); }, 0, 0.5, 1).y - 1) < 1e-15);
  CHECK(std::abs(topOf([](double x) { return x < 0.7 ? x : 0; }, 0, 0.5, 1).y - 0.7) < 1e-15);
}

TEST_CASE("a peak may be at an end of its bracket") {
  CHECK(topOf([](double x) { return x; }, 0, 1, 1).x == 1);
}

TEST_CASE("a minimum at the edge of a domain is found from inside") {
  GoldenSection search({0, NAN}, {0.5, 0.5}, {1, 1});
  while (const auto x = search.next()) search.add({*x, *x < 0.3 ? NAN : *x});
  CHECK(search.best().x >= 0.3);
  CHECK(search.best().x < 0.3 + 1e-15);
}
