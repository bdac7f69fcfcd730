// Expected values are closed forms.
#include "runtime/nonlinear/dogleg.h"

#include <doctest/doctest.h>

#include "tests/unit/runtime/nonlinear/formulas.h"

using namespace camc::nonlinear;
using namespace formulas;

namespace {

Vector solvedFrom(const System& system, const Vector& start, const DoglegOptions& options = {.steps = 100}) {
  Evaluator evaluator(system);
  return solveByDogleg(evaluator, evaluator.at(start), options).x;
}

}  // namespace

TEST_CASE("Rosenbrock's equations are solved from the usual start") {
  const auto rows = [](X x) { return Rows{sum({10 * x[1], -10 * x[0] * x[0]}), sum({1, -x[0]})}; };
  const Vector root = solvedFrom(systemOf({anywhere, anywhere}, rows), {-1.2, 1});
  CHECK(isClose(root[0], 1));
  CHECK(isClose(root[1], 1));
}

TEST_CASE("a root outside the range leaves the unknown at the nearer end") {
  CHECK(solvedFrom(equation({0, 2}, [](double x) { return sum({x, -3}); }), {1})[0] == 2);
}

TEST_CASE("in logarithms a high power is solved from far away in a few steps") {
  const Counted power = equation(positive, [](double x) { return sum({std::pow(x, 10), -1e-60}); });
  CHECK(isClose(solvedFrom(power, {1}, {.scaling = Scaling::Logarithmic, .steps = 3})[0], 1e-6, 1e-4));
}
