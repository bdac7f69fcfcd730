#include <doctest/doctest.h>

#include "runtime/roots/roots.h"
#include "tests/unit/runtime/nonlinear/formulas.h"

using namespace camc::roots;
using namespace formulas;
using std::abs, std::cos, std::exp, std::log, std::pow, std::sin, std::sqrt, std::tan;

namespace {

using OneFormula = std::function<Residual(double)>;

Roots solve(const Range& range, const OneFormula& formula, double cost = 100) {
  return findRoots(equation(range, formula, cost), Effort::Full);
}

// The root that is taken, and then the others.
void expectRoots(const char* name, const Roots& roots, const std::vector<double>& expected, double share = 1e-11) {
  INFO(doctest::String(name), ": status ", roots.status, " at ", roots.x[0], " with others ", roots.others.size());
  CHECK(roots.status == RootStatus::Found);
  CHECK(isClose(roots.x[0], expected[0], share));
  CHECK(roots.others.size() == expected.size() - 1);
  for (std::size_t i = 1; i < expected.size() && i <= roots.others.size(); ++i) {
    CHECK(isClose(roots.others[i - 1][0], expected[i], share));
  }
}

RootStatus statusOf(const Range& range, const OneFormula& formula) { return solve(range, formula).status; }

double normalTail(double z) { return std::erfc(z / sqrt(2.0)) / 2; }

}  // namespace

TEST_CASE("the lowest root is taken, or the nearest, and the others are listed") {
  const OneFormula parabola = [](double x) { return sum({x * x, x, -12}); };
  expectRoots("lowest", solve({-10, 10}, parabola), {-4, 3}, 0);
  expectRoots("nearest", solve({-10, 10, 2}, parabola), {3, -4}, 0);
  expectRoots("no range", solve(anywhere, parabola), {3, -4}, 0);
  expectRoots("no range, near", solve(near(-1), parabola), {-4, 3}, 0);
  expectRoots("only negative", solve({-inf, 0}, parabola), {-4}, 0);
}

TEST_CASE("a periodic equation with no range gives its first positive root") {
  const OneFormula sine = [](double x) { return sum({sin(x), -0.5}); };
  const Roots roots = solve(anywhere, sine);
  CHECK(isClose(roots.x[0], pi / 6));
  CHECK(roots.others.size() == 6);
  CHECK(isClose(solve(near(1000), sine).x[0], 318 * pi + pi / 6));
  CHECK(isClose(solve(anywhere, [](double x) { return sum({tan(x), -1}); }).x[0], pi / 4));
  CHECK(statusOf(anywhere, [](double x) { return sum({sin(x), -2}); }) == RootStatus::NoRoot);
}

TEST_CASE("roots at zero, at the ends of the range and at the edge of the domain") {
  expectRoots("zero", solve({-1, 2}, [](double x) { return sum({sin(x)}); }), {0});
  expectRoots("ends", solve({1, 2}, [](double x) { return sum({x * x, -3 * x, 2}); }), {1, 2});
  expectRoots("pi", solve({0, pi}, [](double x) { return sum({sin(x)}); }), {0, pi});
  expectRoots("one point", solve({2, 2}, [](double x) { return sum({x, -2}); }), {2});
  expectRoots("edge", solve({0, 5}, [](double x) { return sum({sqrt(2 - x * x)}); }), {sqrt(2.0)});
  expectRoots("by the edge", solve({-100, 5}, [](double x) { return sum({sqrt(x - 1), -1e-5}); }), {1 + 1e-10}, 1e-15);
  expectRoots("logarithm", solve(anywhere, [](double x) { return sum({log(x), 200}); }), {exp(-200)});
  expectRoots("island", solve(anywhere, [](double x) { return sum({std::asin((x - 50) / 2), -pi / 6}); }), {51});
  expectRoots("left out", solve({0, 5}, [](double x) { return sum({x > 0 ? x * x * (x - 3) : NAN}); }), {3});
  expectRoots("shifted", solve({-1, 1}, [](double x) { return sum({cos(x + pi / 2), 0.25}); }), {std::asin(0.25)});
  CHECK(abs(solve({-1, 1}, [](double x) { return sum({cos(x + pi / 2)}); }).x[0]) < 1e-15);
  CHECK(statusOf({-1, 1}, [](double x) { return sum({cos(x + pi / 2)}); }) == RootStatus::Found);
}

TEST_CASE("roots that only touch zero, and multiple roots") {
  expectRoots("expanded", solve({-1, 2}, [](double x) { return sum({x * x, -2 * x, 1}); }), {1}, 1e-9);
  expectRoots("square", solve({-1, 2}, [](double x) { return sum({pow(x - 1.1, 2)}); }), {1.1});
  expectRoots("no range", solve(anywhere, [](double x) { return sum({pow(x - 1234.5, 2)}); }), {1234.5});
  expectRoots("sine", solve({1, 4}, [](double x) { return sum({pow(sin(x), 2)}); }), {pi});
  expectRoots("crest", solve({0, 3}, [](double x) { return sum({sin(x), -1}); }), {pi / 2}, 1e-8);
  expectRoots("cosine", solve({0, 3}, [](double x) { return sum({cos(x), -1}); }), {0});
  expectRoots("corner", solve({0, 3}, [](double x) { return sum({abs(x * x - 2)}); }), {sqrt(2.0)});
  expectRoots("tenth", solve({-1, 2}, [](double x) { return sum({pow(x, 10)}); }), {0});
  expectRoots("tenth, no range", solve(anywhere, [](double x) { return sum({pow(x, 10)}); }), {0});
  expectRoots("cubic", solve({0, 3}, [](double x) { return sum({x * x * x, -3 * x * x, 3 * x, -1}); }), {1}, 1e-6);
  expectRoots("cube root", solve({0, 3}, [](double x) { return sum({std::cbrt(x * x - 2)}); }), {sqrt(2.0)});
  CHECK(statusOf({-1, 2}, [](double x) { return sum({x * x, -2 * x, 1 + 1e-9}); }) == RootStatus::NoRoot);
  CHECK(statusOf({-1, 2}, [](double x) { return sum({x * x, 1e-20}); }) == RootStatus::NoRoot);
}

TEST_CASE("poles and jumps are not roots") {
  CHECK(statusOf({1, 2}, [](double x) { return sum({1 / (x - 1.3)}); }) == RootStatus::Pole);
  CHECK(statusOf({1, 2}, [](double x) { return sum({tan(x)}); }) == RootStatus::Pole);
  CHECK(statusOf({-1, 2}, [](double x) { return sum({1 / x}); }) == RootStatus::Pole);
  CHECK(statusOf(anywhere, [](double x) { return sum({1 / x}); }) == RootStatus::Pole);
  CHECK(statusOf({0, 5}, [](double x) { return sum({std::floor(x), -2.5}); }) == RootStatus::Jump);
  CHECK(statusOf(anywhere, [](double x) { return sum({std::floor(x), -20000.5}); }) == RootStatus::Jump);
  CHECK(statusOf({-1, 2}, [](double x) { return sum({x > 0 ? 1.0 : -1.0}); }) == RootStatus::Jump);
  for (const double step : {1e-3, 1e-6, 1e-9, 1e-11}) {
    CHECK(statusOf({0, 2}, [=](double x) { return sum({x, x > 1.1 ? step : -step, -1.1}); }) == RootStatus::Jump);
  }
}

TEST_CASE("a root beside a pole is found") {
  expectRoots("simple", solve({1, 2}, [](double x) { return sum({1 / (x - 1.3), -1e7}); }), {1.3 + 1e-7}, 1e-15);
  expectRoots("tangent", solve({1, 2}, [](double x) { return sum({tan(x), -1e6}); }), {std::atan(1e6)}, 1e-15);
  expectRoots("resonance", solve({0, 3}, [](double x) { return sum({1 / abs(2 - x * x), -1e6}); }),
              {sqrt(2 - 1e-6), sqrt(2 + 1e-6)});
}

TEST_CASE("asymptotes and underflow are not roots") {
  for (const Range& range : {anywhere, positive, Range{0, 1000}}) {
    CHECK(statusOf(range, [](double x) { return sum({exp(-x)}); }) == RootStatus::NoRoot);
    CHECK(statusOf(range, [](double x) { return sum({1 - normalTail(x), -1}); }) == RootStatus::NoRoot);
    expectRoots("tail", solve(range, [](double x) { return sum({(x - 2) * exp(-x * x)}); }), {2});
  }
  CHECK(statusOf(positive, [](double x) { return sum({1 / x}); }) == RootStatus::NoRoot);
  CHECK(statusOf(positive, [](double x) { return sum({pow(x, -10)}); }) == RootStatus::NoRoot);
  CHECK(statusOf(positive, [](double x) { return sum({x / (1 + x), -1}); }) == RootStatus::NoRoot);
  CHECK(statusOf({0, 1}, [](double x) { return sum({exp(-1 / x) / x}); }) == RootStatus::NoRoot);
  CHECK(statusOf(anywhere, [](double x) { return sum({x, 1, -x}); }) != RootStatus::Found);
  CHECK(statusOf(anywhere, [](double x) { return sum({sqrt(x * x + 1), -x}); }) != RootStatus::Found);
}

TEST_CASE("one point of a plateau is not a root") {
  for (const Range& range : {anywhere, Range{-3, 5}, Range{-3, 5, 1}}) {
    CHECK(statusOf(range, [](double x) { return sum({std::max(x, 0.0)}); }) == RootStatus::NotUnique);
    CHECK(statusOf(range, [](double x) { return sum({x, -x}); }) == RootStatus::NotUnique);
    CHECK(statusOf(range, [](double x) { return sum({std::floor(x), -2}); }) == RootStatus::NotUnique);
    CHECK(statusOf(range, [](double x) { return sum({std::min(x, 2.0), -2}); }) == RootStatus::NotUnique);
    CHECK(statusOf(range, [](double x) { return sum({pow(sin(x), 2), pow(cos(x), 2), -1}); }) == RootStatus::NotUnique);
    CHECK(statusOf(range, [](double x) { return sum({std::max(abs(x - 1) - 1e-4, 0.0)}); }) == RootStatus::NotUnique);
  }
}

TEST_CASE("a root is found where rounding inside the formula is larger than the tolerance") {
  expectRoots("steps", solve({0, 1}, [](double x) { return sum({(x + 1e6) - 1e6, -0.3}); }), {0.3}, 1e-9);
  expectRoots("rough", solve({0, 1}, [](double x) { return sum({x + 1e-9 * sin(1e17 * x), -0.3}); }), {0.3}, 1e-8);
  expectRoots("weak", solve({0, 1}, [](double x) { return sum({1, 1e-10 * x, -(1 + 0.5e-10)}); }), {0.5}, 1e-5);
  expectRoots("nines", solve({0, 20}, [](double z) { return sum({1 - normalTail(z), -(1 - normalTail(6.5))}); }), {6.5},
              1e-6);
}

TEST_CASE("an infinite value counts by its sign") {
  const auto life = [](double target) {
    return [=](double stress) { return sumOf({stress > 200 ? 1e6 * pow(200 / stress, 10) : inf, -target}); };
  };
  expectRoots("finite life", solve({0, 1000}, life(1e6 / 1024)), {400});
  expectRoots("at the knee", solve({0, 1000}, life(999'999)), {200 * pow(0.999999, -0.1)});
  CHECK(statusOf({0, 1000}, life(2e6)) == RootStatus::Jump);
}

TEST_CASE("with no root, the closest point or a typical one is given") {
  const Roots none = solve(near(0.001), [](double x) { return sum({pow(x, 4), -x * x, 1}); });
  CHECK(none.status == RootStatus::NoRoot);
  CHECK(isClose(abs(none.x[0]), sqrt(0.5), 1e-4));
  const Roots outside = solve({1, 3}, [](double x) { return sum({sqrt(-x)}); });
  CHECK(outside.status == RootStatus::NeverDefined);
  CHECK(outside.x[0] == 2);
  CHECK(statusOf({3, 1}, [](double x) { return sum({x, -2}); }) == RootStatus::NeverDefined);
}

TEST_CASE("planted roots of any size are recovered through a tenth power") {
  Random random(1);
  for (int trial = 0; trial < 60; ++trial) {
    const double root = random.decades(-20, 20), power = trial % 2 == 0 ? 10 : -10;
    const Range range = trial % 3 == 0 ? positive : Range{0, root * random.decades(0, 8)};
    const System system = equation(range, [=](double x) { return sum({x > 0 ? pow(x / root, power) : NAN, -1}); });
    expectRoots("planted", findRoots(system, trial % 5 == 0 ? Effort::Full : Effort::Quick), {root});
  }
}

TEST_CASE("planted roots 1e-4 of the range apart are all seen") {
  Random random(2);
  for (int trial = 0; trial < 30; ++trial) {
    const double width = random.decades(-6, 6), low = width * random.between(-2, 2);
    const double first = low + width * random.between(0, 0.999), gap = 1e-4 * width;
    const double cost = trial % 2 == 0 ? 100 : 1e4;
    const Range range = {low, low + width};
    expectRoots(
        "pair",
        solve(range, [=](double x) { return sum({(x - first) * (x - first - gap)}); }, cost), {first, first + gap});
    const auto triple = [=](double x) { return sum({(x - first) * (x - first - gap) * (x - first - 2 * gap)}); };
    expectRoots("triple", solve(range, triple, cost), {first, first + gap, first + 2 * gap});
    if (trial < 4)
      CHECK(solve(range, [=](double x) {
              return sum({std::min(1.0, abs(x - first) / gap * 2), -0.999});
            }).others.size() == 1);
  }
}

TEST_CASE("an expensive estimate is solved to its noise in few evaluations") {
  const Counted risk =
      equation({1, 4}, [](double x) { return estimate(normalTail(2 * x), normalTail(4.7), 0.01, x); }, 3e7);
  expectRoots("risk", findRoots(risk, Effort::Full), {2.35}, 1e-3);
  CHECK(*risk.evaluations <= 20);

  const OneFormula peak = [](double x) { return estimate(x > 0 ? 20 + sqrt(x) : NAN, 37, 1e-6, x); };
  for (const Range& range : {Range{1, 2000}, positive, Range{0, 1e5}}) {
    const Counted simulation = equation(range, peak, 3e5);
    expectRoots("peak", findRoots(simulation, Effort::Full), {289}, 1e-5);
    CHECK(*simulation.evaluations <= 55);
  }
  CHECK(solve({1, 9}, [](double x) { return estimate(5, 5, 1e-6, x); }, 3e5).status == RootStatus::NotUnique);
  CHECK(solve({1, 9}, [](double x) { return estimate(x > 4 ? 6 : 4, 5, 1e-6, x); }, 3e5).status == RootStatus::Jump);
}

TEST_CASE("a root is followed along its own branch") {
  const Counted system = equation({-10, 10}, [](double x) { return sum({x * x, -9.61}); });
  expectRoots("upper", followRoot(system, std::vector{3.0}), {3.1});
  CHECK(*system.evaluations <= 16);
  expectRoots("lower", followRoot(system, std::vector{-3.3}), {-3.1});
  CHECK(followRoot(equation({0, 3}, [](double x) { return sum({x, -4}); }), std::vector{2.9}).status ==
        RootStatus::NoRoot);
  const Counted jump = equation({0, 5}, [](double x) { return sum({x, std::floor(x), -3.5}); });
  CHECK(followRoot(jump, std::vector{1.9}).status == RootStatus::NoRoot);
}
