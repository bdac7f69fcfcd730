#include "runtime/optimize/optimum.h"

#include <doctest/doctest.h>

#include "tests/unit/runtime/nonlinear/formulas.h"

using namespace camc::optimize;
using namespace formulas;
using std::abs, std::cos, std::exp, std::log, std::pow, std::sin, std::sqrt;

namespace {

using Formula = std::function<Rows(X)>;
using Indices = std::vector<std::size_t>;

Residual atMost(double value, double limit) { return sum({value, -limit}); }
double above0(double x) { return x > 0 ? x : NAN; }

Optimum minimise(const std::vector<Range>& unknowns, const Formula& formula, std::size_t equations = 0) {
  return findOptimum(systemOf(unknowns, formula), equations, 1);
}

Optimum expectCost(const char* name, const std::vector<Range>& unknowns, std::size_t equations, double cost,
                   double share, const Formula& formula) {
  const Counted system = systemOf(unknowns, formula);
  Optimum optimum = findOptimum(system, equations, 1);
  const Rows rows = formula(optimum.x);
  INFO(doctest::String(name), ": status ", optimum.status, ", cost off by ", rows[0].value - cost, " at ",
       optimum.x[0]);

  CHECK(optimum.status == OptimumStatus::Found);
  CHECK(abs(rows[0].value - cost) <= share * (cost == 0 ? 1 : abs(cost)));
  for (std::size_t i = 1; i < rows.size(); ++i) {
    CHECK((i <= equations ? abs(rows[i].value) <= 1e-12 * rows[i].scale : rows[i].value <= 0));
  }
  return optimum;
}

}  // namespace

TEST_CASE("Hock and Schittkowski's problems") {
  expectCost("1", {near(-2), {-1.5, inf, 1}}, 0, 0, 1e-16,
             [](X x) { return Rows{sum({100 * pow(x[1] - x[0] * x[0], 2), pow(1 - x[0], 2)})}; });
  expectCost("6", {near(-1.2), near(1)}, 1, 0, 1e-18,
             [](X x) { return Rows{sum({pow(1 - x[0], 2)}), sum({x[1], -x[0] * x[0]})}; });
  expectCost("7", {near(2), near(2)}, 1, -sqrt(3.0), 1e-11, [](X x) {
    return Rows{sum({log(1 + x[0] * x[0]), -x[1]}), sum({pow(1 + x[0] * x[0], 2), x[1] * x[1], -4})};
  });
  // Its optimum is at a cusp, where an error of 1e-18 in the constraint moves it by 1e-6.
  expectCost("13", {{0, inf, -2}, {0, inf, -2}}, 0, 1, 1e-5,
             [](X x) { return Rows{sum({pow(x[0] - 2, 2), x[1] * x[1]}), atMost(x[1], pow(1 - x[0], 3))}; });
  expectCost("15", {{-inf, 0.5, -2}, near(1)}, 0, 306.5, 1e-11, [](X x) {
    return Rows{sum({100 * pow(x[1] - x[0] * x[0], 2), pow(1 - x[0], 2)}), atMost(1, x[0] * x[1]),
                sum({-x[0], -x[1] * x[1]})};
  });
  expectCost("26", {near(-2.6), near(2), near(2)}, 1, 0, 1e-14, [](X x) {
    return Rows{sum({pow(x[0] - x[1], 2), pow(x[1] - x[2], 4)}), sum({(1 + x[1] * x[1]) * x[0], pow(x[2], 4), -3})};
  });
  expectCost("35", std::vector(3, Range{0, inf, 0.5}), 0, 1.0 / 9, 1e-11, [](X x) {
    return Rows{sum({9, -8 * x[0], -6 * x[1], -4 * x[2], 2 * x[0] * x[0], 2 * x[1] * x[1], x[2] * x[2], 2 * x[0] * x[1],
                     2 * x[0] * x[2]}),
                sum({x[0], x[1], 2 * x[2], -3})};
  });
  expectCost("39", std::vector(4, near(2)), 2, -1, 1e-11, [](X x) {
    return Rows{sum({-x[0]}), sum({x[1], -pow(x[0], 3), -x[2] * x[2]}), sum({x[0] * x[0], -x[1], -x[3] * x[3]})};
  });
  expectCost("43", std::vector(4, near(0)), 0, -44, 1e-11, [](X x) {
    const double a = x[0], b = x[1], c = x[2], d = x[3];
    return Rows{sum({a * a, b * b, 2 * c * c, d * d, -5 * a, -5 * b, -21 * c, 7 * d}),
                sum({a * a, b * b, c * c, d * d, a, -b, c, -d, -8}),
                sum({a * a, 2 * b * b, c * c, 2 * d * d, -a, -d, -10}),
                sum({2 * a * a, b * b, c * c, 2 * a, -b, -d, -5})};
  });
  expectCost("64", std::vector(3, Range{1e-5, inf, 1}), 0, 6299.842428, 1e-9, [](X x) {
    return Rows{sum({5 * x[0], 5e4 / x[0], 20 * x[1], 7.2e4 / x[1], 10 * x[2], 1.44e5 / x[2]}),
                sum({4 / x[0], 32 / x[1], 120 / x[2], -1})};
  });
  const Optimum best = expectCost("71", {{1, 5, 1}, {1, 5, 5}, {1, 5, 5}, {1, 5, 1}}, 1, 17.0140173, 1e-8, [](X x) {
    return Rows{sum({x[0] * x[3] * (x[0] + x[1] + x[2]), x[2]}),
                sum({x[0] * x[0], x[1] * x[1], x[2] * x[2], x[3] * x[3], -40}), atMost(25, x[0] * x[1] * x[2] * x[3])};
  });
  CHECK(best.x[0] == 1);
  CHECK(best.rows == Indices{2});
  CHECK(best.freeUnknowns.empty());
  expectCost("100", {near(1), near(2), near(0), near(4), near(0), near(1), near(1)}, 0, 680.6300573, 1e-9, [](X x) {
    const double a = x[0], b = x[1], c = x[2], d = x[3], e = x[4], f = x[5], g = x[6];
    return Rows{sum({pow(a - 10, 2), 5 * pow(b - 12, 2), pow(c, 4), 3 * pow(d - 11, 2), 10 * pow(e, 6), 7 * f * f,
                     pow(g, 4), -4 * f * g, -10 * f, -8 * g}),
                sum({2 * a * a, 3 * pow(b, 4), c, 4 * d * d, 5 * e, -127}),
                sum({7 * a, 3 * b, 10 * c * c, d, -e, -282}), sum({23 * a, b * b, 6 * f * f, -8 * g, -196}),
                sum({4 * a * a, b * b, -3 * a * b, 2 * c * c, 5 * f, -11 * g})};
  });
  expectCost("106", {{100, 1e4}, {1e3, 1e4}, {1e3, 1e4}, {10, 1e3}, {10, 1e3}, {10, 1e3}, {10, 1e3}, {10, 1e3}}, 0,
             7049.248, 1e-6, [](X x) {
               return Rows{sum({x[0], x[1], x[2]}),
                           atMost(0.0025 * (x[3] + x[5]), 1),
                           atMost(0.0025 * (x[4] + x[6] - x[3]), 1),
                           atMost(0.01 * (x[7] - x[4]), 1),
                           sum({-x[0] * x[5], 833.33252 * x[3], 100 * x[0], -83333.333}),
                           sum({-x[1] * x[6], 1250 * x[4], x[1] * x[3], -1250 * x[3]}),
                           sum({-x[2] * x[7], 1.25e6, x[2] * x[4], -2500 * x[4]})};
             });
}

TEST_CASE("classic designs, with their lengths in metres") {
  constexpr double inch = 0.0254;
  const Formula spring = [](X x) {
    const double d = above0(x[0]) / inch, coil = above0(x[1]) / inch, n = above0(x[2]);
    return Rows{sum({(n + 2) * coil * d * d}), atMost(71785 * pow(d, 4), pow(coil, 3) * n),
                sum({(4 * coil * coil - d * coil) / (12566 * (coil * pow(d, 3) - pow(d, 4))), 1 / (5108 * d * d), -1}),
                atMost(coil * coil * n, 140.45 * d), atMost(d + coil, 1.5)};
  };
  expectCost("coil spring", {{0.05 * inch, 2 * inch}, {0.25 * inch, 1.3 * inch}, {2, 15}}, 0, 0.0126652328, 1e-8,
             spring);
  expectCost("pressure vessel", {positive, positive, positive, {0, 200 * inch}}, 0, 5885.33277, 1e-8, [](X x) {
    const double shell = above0(x[0]) / inch, head = above0(x[1]) / inch, r = above0(x[2]) / inch, length = x[3] / inch;
    return Rows{sum({0.6224 * shell * r * length, 1.7781 * head * r * r, 3.1661 * shell * shell * length,
                     19.84 * shell * shell * r}),
                atMost(0.0193 * r, shell), atMost(0.00954 * r, head),
                sum({1296000, -pi * r * r * length, -4 * pi * pow(r, 3) / 3})};
  });
  expectCost("welded beam", std::vector(4, positive), 0, 1.724852309, 1e-8, [](X x) {
    const double h = above0(x[0]) / inch, l = above0(x[1]) / inch, t = above0(x[2]) / inch, b = above0(x[3]) / inch;
    const double r = std::hypot(l / 2, (h + t) / 2), polar = 2 * sqrt(2.0) * h * l * (l * l / 12 + pow((h + t) / 2, 2));
    const double direct = 6000 / (sqrt(2.0) * h * l), twist = 6000 * (14 + l / 2) * r / polar;
    const double buckling = 4.013 * 30e6 * t * pow(b, 3) / 6 / 196 * (1 - t / 28 * sqrt(30.0 / 48));
    return Rows{sum({1.10471 * h * h * l, 0.04811 * t * b * (14 + l)}),
                atMost(sqrt(direct * direct + direct * twist * l / r + twist * twist), 13600),
                atMost(504000 / (b * t * t), 30000),
                atMost(h, b),
                atMost(0.125, h),
                atMost(2.1952 / (pow(t, 3) * b), 0.25),
                atMost(6000, buckling)};
  });
  expectCost("speed reducer",
             {{0.026, 0.036}, {0.007, 0.008}, {17, 28}, {0.073, 0.083}, {0.073, 0.083}, {0.029, 0.039}, {0.05, 0.055}},
             0, 2994.471066, 1e-8, [](X x) {
               const double b = 100 * x[0], m = 100 * x[1], z = x[2], l1 = 100 * x[3], l2 = 100 * x[4], d1 = 100 * x[5],
                            d2 = 100 * x[6];
               return Rows{
                   sum({0.7854 * b * m * m * (3.3333 * z * z + 14.9334 * z - 43.0934), -1.508 * b * (d1 * d1 + d2 * d2),
                        7.4777 * (pow(d1, 3) + pow(d2, 3)), 0.7854 * (l1 * d1 * d1 + l2 * d2 * d2)}),
                   atMost(27, b * m * m * z),
                   atMost(397.5, b * m * m * z * z),
                   atMost(1.93 * pow(l1, 3), m * z * pow(d1, 4)),
                   atMost(1.93 * pow(l2, 3), m * z * pow(d2, 4)),
                   atMost(sqrt(pow(745 * l1 / (m * z), 2) + 16.9e6), 110 * pow(d1, 3)),
                   atMost(sqrt(pow(745 * l2 / (m * z), 2) + 157.5e6), 85 * pow(d2, 3)),
                   atMost(m * z, 40),
                   atMost(5 * m, b),
                   atMost(b, 12 * m),
                   atMost(1.5 * d1 + 1.9, l1),
                   atMost(1.1 * d2 + 1.9, l2)};
             });
}

TEST_CASE("the lowest of many valleys is found, and a crest or a saddle is left") {
  expectCost("two sines", {{2.7, 7.5}}, 0, -1.899599, 1e-6,
             [](X x) { return Rows{sum({sin(x[0]), sin(10 * x[0] / 3)})}; });
  expectCost("ripples", {{-50, 80, 60}}, 0, -10, 1e-12,
             [](X x) { return Rows{sum({pow(x[0] - 3, 2), -10 * cos(2 * pi * x[0])})}; });
  expectCost("crest", {{-1, 1}}, 0, -1, 0, [](X x) { return Rows{sum({-x[0] * x[0]})}; });
  expectCost("six humps", {{-3, 3}, {-2, 2}}, 0, -1.031628453, 1e-9, [](X x) {
    return Rows{
        sum({4 * x[0] * x[0], -2.1 * pow(x[0], 4), pow(x[0], 6) / 3, x[0] * x[1], -4 * x[1] * x[1], 4 * pow(x[1], 4)})};
  });
  const Formula saddle = [](X x) { return Rows{sum({x[0] * x[1]})}; };
  const Optimum followed = followOptimum(systemOf({{-1, 1}, {-1, 1}}, saddle), 0, std::vector{0.0, 0.0});
  CHECK(followed.x[0] * followed.x[1] == -1);
}

TEST_CASE("a flat optimum is located by its gradient") {
  const Optimum can = minimise(
      {positive, positive},
      [](X x) {
        return Rows{sum({2 * pi * x[0] * x[0], 2 * pi * x[0] * x[1]}), sum({pi * x[0] * x[0] * above0(x[1]), -1e-9})};
      },
      1);
  CHECK(can.status == OptimumStatus::Found);
  CHECK(isClose(can.x[0], std::cbrt(1e-9 / (2 * pi)), 1e-9));
  CHECK(can.freeUnknowns.empty());
  expectCost("quartic", {near(1), near(2)}, 0, 0, 0, [](X x) { return Rows{sum({pow(x[0], 4), x[1] * x[1]})}; });
}

TEST_CASE("optima at corners, steps and edges of the domain") {
  expectCost("corner", {anywhere}, 0, 1, 1e-9, [](X x) { return Rows{sum({abs(x[0] - 0.3), 1})}; });
  expectCost("minimax", {near(2), near(2)}, 0, 1.9522245, 1e-7, [](X x) {
    return Rows{
        sum({std::max({x[0] * x[0] + pow(x[1], 4), pow(2 - x[0], 2) + pow(2 - x[1], 2), 2 * exp(x[1] - x[0])})})};
  });
  expectCost("largest stress", std::vector(3, Range{0.01, 10}), 0, 6, 1e-7,
             [](X x) { return Rows{sum({x[0], x[1], x[2]}), atMost(std::max({1 / x[0], 2 / x[1], 3 / x[2]}), 1)}; });
  expectCost("step", {{0, 5}}, 0, 2, 1e-12, [](X x) { return Rows{sum({x[0]}), atMost(x[0] >= 2 ? 1 : 3, 2)}; });
  expectCost("edge", {{-5, 5}, {-5, 5}}, 0, 2, 1e-9,
             [](X x) { return Rows{sum({sqrt(x[0] - 1), x[0], pow(x[1] - x[0], 2), 1})}; });
}

TEST_CASE("constraints that cannot hold together are named, and no others") {
  const Optimum alone = minimise({{0, 1}}, [](X x) { return Rows{sum({x[0]}), atMost(x[0], 5), atMost(2, x[0])}; });
  CHECK(alone.status == OptimumStatus::Infeasible);
  CHECK(alone.rows == Indices{2});
  CHECK(alone.x[0] == 1);
  const Optimum three = minimise(
      {{0, 10}, {0, 10}, {0, 10}},
      [](X x) {
        return Rows{sum({x[2]}),     sum({x[0] * x[1], -20}), atMost(1, x[2]),
                    atMost(x[0], 4), atMost(x[2], x[0] + 5),  atMost(x[1], 4)};
      },
      1);
  CHECK(three.status == OptimumStatus::Infeasible);
  CHECK(three.rows == Indices{1, 3, 5});
  CHECK(minimise({{1, 2}}, [](X x) { return Rows{sum({sqrt(-x[0])})}; }).status == OptimumStatus::NeverDefined);
}

TEST_CASE("an objective that improves without end has no optimum") {
  const auto expectRunaway = [](const char* name, const Range& range, const std::function<double(double)>& cost) {
    const Optimum optimum = minimise({range, {0, 5}}, [&](X x) { return Rows{sum({cost(x[0]), pow(x[1] - 2, 2)})}; });
    INFO(doctest::String(name), " at ", optimum.x[0]);
    CHECK(optimum.status == OptimumStatus::Unbounded);
    CHECK(optimum.freeUnknowns == Indices{0});
  };
  expectRunaway("line", anywhere, [](double x) { return x; });
  expectRunaway("logarithm", positive, [](double x) { return -log(x); });
  expectRunaway("overflow", anywhere, [](double x) { return -exp(x); });
  expectRunaway("asymptote", positive, [](double x) { return 1 + 1 / x; });
  expectRunaway("underflow", positive, [](double x) { return exp(-x); });
  expectRunaway("open end", {0, 1}, [](double x) { return 1 + above0(x); });
  expectRunaway("open end at one", {1, 2}, [](double x) { return 1 + above0(x - 1); });
  expectRunaway("pole", {0, 1}, [](double x) { return -1 / abs(x - 0.3); });
  CHECK(minimise({positive, positive}, [](X x) {
          return Rows{sum({x[0] * x[1]}), atMost(1, above0(x[1]) * x[0] * x[0])};
        }).status == OptimumStatus::Unbounded);
}

TEST_CASE("unknowns that can move at no cost are named") {
  const Optimum spare =
      minimise({{0, 5}, positive}, [](X x) { return Rows{sum({x[0]}), atMost(2, x[0]), atMost(3 * x[0], x[1])}; });
  CHECK(spare.status == OptimumStatus::Found);
  CHECK(spare.rows == Indices{1});
  CHECK(spare.freeUnknowns == Indices{1});
  const Optimum ridge =
      minimise({{1, 5}, {1, 5}}, [](X x) { return Rows{sum({x[0] * x[1]}), atMost(6, x[0] * x[1])}; });
  CHECK(ridge.status == OptimumStatus::Found);
  CHECK(ridge.freeUnknowns == Indices{0, 1});
}

// With the cost a sum of x / x*, and one limit on a product of powers, the optimum is at x* when the weights are
// the powers.
TEST_CASE("planted optima in any units are recovered") {
  Random random(4);
  for (int trial = 0; trial < 12; ++trial) {
    std::vector<double> best, powers;
    for (std::size_t j = 0, count = 2 + random.below(trial == 0 ? 20 : 5); j < count; ++j) {
      best.push_back(random.decades(-6, 9));
      powers.push_back(random.between(0.5, 4));
    }
    const double unit = random.decades(-9, 9);
    const Optimum optimum = minimise(std::vector(best.size(), positive), [&](X x) {
      double cost = 0, damage = 1;
      for (std::size_t j = 0; j < x.size(); ++j) {
        cost += unit * powers[j] * x[j] / best[j];
        damage *= pow(above0(x[j]) / best[j], -powers[j]);
      }
      return Rows{sum({cost}), atMost(damage, 1)};
    });
    INFO("trial ", trial, ": status ", optimum.status);
    CHECK(optimum.status == OptimumStatus::Found);
    for (std::size_t j = 0; j < best.size(); ++j) CHECK(isClose(optimum.x[j], best[j], 1e-7));
  }
}

TEST_CASE("a probability as a constraint is met to its noise in few evaluations") {
  const Counted system = systemOf(
      {{1, 9}, {1, 9}},
      [](X x) {
        const double risk = std::erfc(sqrt(x[0] * x[1] / 2)) / 2;
        return Rows{sum({x[0], 4 * x[1]}), estimate(risk, std::erfc(3 / sqrt(2.0)) / 2, 0.01, x[0] + x[1])};
      },
      3e7);
  const Optimum optimum = findOptimum(system, 0, 1);
  CHECK(optimum.status == OptimumStatus::Found);
  CHECK(isClose(optimum.x[0] + 4 * optimum.x[1], 12, 3e-3));
  CHECK(optimum.rows == Indices{1});
  CHECK(*system.evaluations <= 80);
}

TEST_CASE("a search whose evaluations cost far more than stated ends, with the best point that it saw") {
  Counted system = systemOf({near(-1.2), near(1)},
                            [](X x) { return Rows{sum({100 * pow(x[1] - x[0] * x[0], 2), pow(1 - x[0], 2)})}; });
  system.workDone = [count = system.evaluations] { return 1e9 * static_cast<double>(*count); };
  const Optimum optimum = findOptimum(system, 0, 1);
  CHECK(optimum.status == OptimumStatus::Stalled);
  CHECK(optimum.ranOutOfWork);
  CHECK(*system.evaluations < 40);
  CHECK(100 * pow(optimum.x[1] - optimum.x[0] * optimum.x[0], 2) + pow(1 - optimum.x[0], 2) < 24.2);
}
