// Expected values are closed forms.
#include "runtime/scalar/root_bracket.h"

#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

using namespace camc::scalar;

namespace {

struct Narrowed {
  double negative = 0;
  double notNegative = 0;
  int evaluations = 0;
};

Narrowed narrowed(const Curve& curve, double a, double b, double resolution = 0) {
  int evaluations = 0;
  const auto counted = [&](double x) {
    ++evaluations;
    return curve(x);
  };
  const RootBracket root = narrowRoot(counted, {a, curve(a)}, {b, curve(b)}, resolution);
  return {root.negative().x, root.notNegative().x, evaluations};
}

}  // namespace

TEST_CASE("a smooth root is narrowed to neighbouring numbers in few steps, from either side") {
  for (const auto& [a, b] : {std::pair(1.0, 2.0), std::pair(2.0, 1.0)}) {
    const Narrowed root = narrowed([](double x) { return std::cos(x); }, a, b);
    CHECK(root.notNegative == std::numbers::pi / 2);
    CHECK(root.negative == std::nextafter(root.notNegative, 2));
    CHECK(root.evaluations <= 10);
  }
}

TEST_CASE("an exact zero still gets a negative point beside it, within the resolution") {
  const Narrowed root = narrowed([](double x) { return 1 - x; }, 0, 2, 1e-9);
  CHECK(root.notNegative == 1);
  CHECK(root.negative > 1);
  CHECK(root.negative <= 1 + 1e-9);
  CHECK(root.evaluations == 2);
}

TEST_CASE("a jump, a pole and the edge of a domain are located like a root") {
  CHECK(narrowed([](double x) { return x < 0.3 ? -1.0 : 5.0; }, 0, 1).notNegative == 0.3);
  CHECK(narrowed([](double x) { return 1 / (x - 0.3); }, 0, 1).notNegative == 0.3);
  CHECK(narrowed([](double x) { return x < 0.3 ? -1.0 : NAN; }, 0, 1).notNegative == 0.3);
}

TEST_CASE("a bracket of hundreds of decades takes few more steps than a narrow one") {
  const Narrowed root = narrowed([](double x) { return x < 1e-200 ? -1.0 : 1.0; }, 0, 1e100);
  CHECK(root.notNegative == 1e-200);
  CHECK(root.evaluations <= 80);
}
