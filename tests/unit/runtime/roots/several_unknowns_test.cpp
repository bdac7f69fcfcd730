#include <doctest/doctest.h>

#include "runtime/roots/roots.h"
#include "tests/unit/runtime/nonlinear/formulas.h"

using namespace camc::roots;
using namespace formulas;
using std::abs, std::cos, std::exp, std::log, std::pow, std::sin, std::sqrt;

namespace {

using Formula = std::function<Rows(X)>;
using Indices = std::vector<std::size_t>;

Roots solve(const std::vector<Range>& unknowns, const Formula& formula, double cost = 100) {
  return findRoots(systemOf(unknowns, formula, cost), Effort::Full);
}

void expect(const char* name, const Roots& roots, const std::vector<double>& expected, double share = 1e-9) {
  INFO(doctest::String(name), ": status ", roots.status, " at ", roots.x[0], ", ", roots.x[1]);
  CHECK(roots.status == RootStatus::Found);
  for (std::size_t j = 0; j < expected.size(); ++j) CHECK(isClose(roots.x[j], expected[j], share));
}

// For problems with no root in closed form, the answer is put back into the formula.
void expectSomeRoot(const char* name, const std::vector<Range>& unknowns, const Formula& formula) {
  const Roots roots = solve(unknowns, formula, 20.0 * static_cast<double>(unknowns.size()));
  INFO(doctest::String(name), " with ", unknowns.size(), ": status ", roots.status);
  CHECK(roots.status == RootStatus::Found);
  CHECK(std::ranges::all_of(formula(roots.x), [](const Residual& row) { return abs(row.value) <= 1e-12 * row.scale; }));
}

double at(X x, std::size_t oneBased) { return oneBased >= 1 && oneBased <= x.size() ? x[oneBased - 1] : 0; }

Formula rowByRow(const std::function<Residual(X, std::size_t)>& row) {
  return [row](X x) {
    Rows rows;
    for (std::size_t i = 1; i <= x.size(); ++i) rows.push_back(row(x, i));
    return rows;
  };
}

}  // namespace

// Moré, Garbow and Hillstrom's problems, from their usual starts.
TEST_CASE("small standard problems") {
  expect("Rosenbrock",
         solve({near(-1.2), near(1)}, [](X x) { return Rows{sum({10 * x[1], -10 * x[0] * x[0]}), sum({1, -x[0]})}; }),
         {1, 1});
  expect("Freudenstein and Roth",
         solve({near(0.5), near(-2)},
               [](X x) {
                 return Rows{sum({-13, x[0], ((5 - x[1]) * x[1] - 2) * x[1]}),
                             sum({-29, x[0], ((x[1] + 1) * x[1] - 14) * x[1]})};
               }),
         {5, 4});
  expect("Powell badly scaled",
         solve({near(0), near(1)},
               [](X x) { return Rows{sum({1e4 * x[0] * x[1], -1}), sum({exp(-x[0]), exp(-x[1]), -1.0001})}; }),
         {1.098159e-5, 9.106146}, 1e-6);
  expect("Brown badly scaled",
         solve({near(1), near(1)}, [](X x) { return Rows{sum({x[0], -1e6}), sum({x[0] * x[1], -2})}; }), {1e6, 2e-6});
  expect("helical valley",
         solve({near(-1), near(0), near(0)},
               [](X x) {
                 const double turn = std::atan(x[1] / x[0]) / (2 * pi) + (x[0] < 0 ? 0.5 : 0);
                 return Rows{sum({x[2], -10 * turn}), sum({std::hypot(x[0], x[1]), -1}), sum({x[2]})};
               }),
         {1, 0, 0});
  expect("Powell singular",
         solve({near(3), near(-1), near(0), near(1)},
               [](X x) {
                 return Rows{sum({x[0], 10 * x[1]}), sum({x[2], -x[3]}), sum({pow(x[1] - 2 * x[2], 2)}),
                             sum({pow(x[0] - x[3], 2)})};
               }),
         {0, 0, 0, 0});
}

TEST_CASE("standard problems with tens of unknowns, from their usual starts and from none") {
  const Formula tridiagonal = rowByRow(
      [](X x, std::size_t i) { return sum({(3 - 2 * at(x, i)) * at(x, i), -at(x, i - 1), -2 * at(x, i + 1), 1}); });
  const Formula boundary = rowByRow([](X x, std::size_t i) {
    const double h = 1 / static_cast<double>(x.size() + 1);
    return sum(
        {2 * at(x, i), -at(x, i - 1), -at(x, i + 1), h * h * pow(at(x, i) + static_cast<double>(i) * h + 1, 3) / 2});
  });
  const Formula almostLinear = rowByRow([](X x, std::size_t i) {
    double total = 0, product = 1;
    for (const double entry : x) total += entry, product *= entry;
    return i == x.size() ? sum({product, -1}) : sum({at(x, i), total, -static_cast<double>(x.size() + 1)});
  });
  const Formula trigonometric = rowByRow([](X x, std::size_t i) {
    double cosines = 0;
    for (const double entry : x) cosines += cos(entry);
    return sum({static_cast<double>(x.size()), -cosines, static_cast<double>(i) * (1 - cos(at(x, i))), -sin(at(x, i))});
  });
  const Formula valleys = rowByRow([](X x, std::size_t i) {
    return i % 2 == 1 ? sum({10 * at(x, i + 1), -10 * at(x, i) * at(x, i)}) : sum({3, -at(x, i - 1)});
  });
  expectSomeRoot("Broyden tridiagonal", std::vector(40, near(-1)), tridiagonal);
  expectSomeRoot("Broyden tridiagonal, no start", std::vector(20, anywhere), tridiagonal);
  expectSomeRoot("boundary value", std::vector(40, anywhere), boundary);
  expectSomeRoot("Brown almost linear", std::vector(30, near(0.5)), almostLinear);
  expectSomeRoot("trigonometric", std::vector(10, near(0.1)), trigonometric);
  expectSomeRoot("extended Rosenbrock", std::vector(40, near(-1.2)), valleys);
}

TEST_CASE("unknowns with no hint of scale, through a tenth power") {
  const auto leaf = [](X x) {
    const double thickness = x[0] > 0 ? x[0] : NAN, stress = x[1], width = x[2] > 0 ? x[2] : NAN;
    return Rows{sum({stress, -6 * 0.02 / (width * thickness * thickness)}), sum({pow(stress / 6e8, 10), -1024}),
                sum({2e11 * width * pow(thickness, 3), -2e-3})};
  };
  expect("leaf", solve({positive, positive, positive}, leaf), {1e-4, 1.2e9, 1e-2});
  expect("leaf, any sign", solve({anywhere, anywhere, anywhere}, leaf), {1e-4, 1.2e9, 1e-2});
}

TEST_CASE("planted roots of sums of powers in any units are recovered") {
  Random random(3);
  for (int trial = 0; trial < 40; ++trial) {
    const std::size_t count = 2 + random.below(trial % 8 == 0 ? 30 : 6);
    std::vector<double> root, units, powers;
    for (std::size_t j = 0; j < count; ++j) {
      root.push_back(random.decades(-9, 9));
      units.push_back(random.decades(-9, 9));
      powers.push_back(random.between(3, 10) * (random.below(2) == 0 ? 1 : -1));
    }
    // In logarithms each row leans mostly on its own unknown, so the root is the only one.
    const Formula formula = rowByRow([=](X x, std::size_t i) {
      const auto ratio = [&](std::size_t k) { return x[k % count] > 0 ? x[k % count] / root[k % count] : NAN; };
      const double own = pow(ratio(i - 1), powers[i - 1]), unit = units[i - 1];
      return sum({unit * own * ratio(i), 2 * unit * own, -unit * ratio(i + 1), -2 * unit});
    });
    expect("planted", findRoots(systemOf(std::vector(count, positive), formula), Effort::Quick), root);
  }
}

TEST_CASE("the ranges and the domain are kept to") {
  const Formula circle = [](X x) { return Rows{sum({x[0] * x[0], x[1] * x[1], -25}), sum({x[0] * x[1], -12})}; };
  expect("ranges", solve({{-10, -3.5}, {-10, 10}}, circle), {-4, -3});
  expect("at an end", solve({{4, 10}, {0, 10}}, circle), {4, 3});
  expect("domain",
         solve({{-100, 100}, {-100, 100}},
               [](X x) { return Rows{sum({sqrt(x[0] - 90), log(x[1] - x[0]), -2}), sum({x[0], x[1], -189})}; }),
         {94, 95});
  CHECK(solve({{5, 10}, {0, 10}}, circle).status == RootStatus::NoRoot);
  CHECK(solve({{1, 2}, {1, 2}}, [](X x) { return Rows{sum({sqrt(-x[0])}), sum({x[1]})}; }).status ==
        RootStatus::NeverDefined);
}

TEST_CASE("near picks the root, and others are listed") {
  const Formula circle = [](X x) { return Rows{sum({x[0] * x[0], x[1] * x[1], -25}), sum({x[0] * x[1], -12})}; };
  expect("near", solve({near(-2.5), near(-5)}, circle), {-3, -4});
  const Roots roots = solve({{0, 10, 4.2}, {0, 10, 2}}, circle);
  expect("in ranges", roots, {4, 3});
  REQUIRE(roots.others.size() == 1);
  CHECK(isClose(roots.others[0][0], 3));
  expect("followed", followRoot(systemOf({anywhere, anywhere}, circle), std::vector{-3.9, -3.1}), {-4, -3});
}

TEST_CASE("a continuum is told from an isolated singular root") {
  const Roots line = solve({near(1), near(1), near(1)}, [](X x) {
    return Rows{sum({x[0], x[1], -3}), sum({x[2], -x[0], -x[1]}), sum({2 * x[0], 2 * x[1], -6})};
  });
  CHECK(line.status == RootStatus::NotUnique);
  CHECK(line.freeUnknowns == Indices{0, 1});
  CHECK(line.faultyRows == Indices{0, 2});
  CHECK(solve({positive, positive}, [](X x) {
          return Rows{sum({x[0] * x[1], -6e-9}), sum({log(x[0]), log(x[1]), -log(6e-9)})};
        }).status == RootStatus::NotUnique);
  CHECK(solve({near(3), near(1)}, [](X x) {
          return Rows{sum({std::max(x[0] + x[1], 2.0), -2}), sum({x[0], -x[1]})};
        }).status == RootStatus::NotUnique);

  const Roots tangent =
      solve({near(1), near(2)}, [](X x) { return Rows{sum({x[0] * x[0], x[1] * x[1], -2}), sum({x[0], x[1], -2})}; });
  expect("tangent", tangent, {1, 1}, 1e-6);
  CHECK(tangent.others.empty());
  expect("tangent at zero",
         solve({near(1), near(2)}, [](X x) { return Rows{sum({x[0] * x[0], x[1] * x[1], -1}), sum({x[1], -1})}; }),
         {0, 1});
}

TEST_CASE("poles, jumps, asymptotes and stalls in a block are not roots") {
  const auto withRow = [](const std::function<Residual(double)>& row) {
    return solve({near(1), near(1)}, [row](X x) { return Rows{row(x[0] + x[1]), sum({x[0], -x[1]})}; });
  };
  CHECK(withRow([](double s) { return sum({1 / (s - 1.3)}); }).status == RootStatus::NoRoot);
  CHECK(withRow([](double s) { return sum({s, s > 3 ? 1e-6 : -1e-6, -3}); }).status == RootStatus::NoRoot);
  CHECK(withRow([](double s) { return sum({exp(-s)}); }).status == RootStatus::NoRoot);
  CHECK(withRow([](double s) { return sum({1, exp(-s), -1}); }).status != RootStatus::Found);
  const Roots stall = withRow([](double s) { return sum({s * s, 1e-3}); });
  CHECK(stall.status == RootStatus::NoRoot);
  CHECK(std::ranges::count(stall.faultyRows, 0) == 1);
  expect("steep", withRow([](double s) { return sum({sin(s)}); }), {pi / 2, pi / 2});
}

TEST_CASE("a block with an expensive estimate is solved to its noise in few evaluations") {
  const Counted system = systemOf(
      {{1, 5}, {1, 5}},
      [](X x) { return Rows{estimate(exp(-x[0] * x[1]), exp(-6), 0.01, x[0] + x[1]), sum({x[0], -1.5 * x[1]})}; }, 3e7);
  expect("estimate", findRoots(system, Effort::Full), {3, 2}, 2e-3);
  CHECK(*system.evaluations <= 40);
}
