#include <doctest/doctest.h>

#include <algorithm>
#include <limits>

#include "tests/unit/runtime/sampling/problems.h"

namespace camc::sampling::test {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

// The promise: about 1 % of the rarer side, and the truth within a few of the stated errors.
Estimate expect(const Sampling& sampling, double exact) {
  Estimate estimate = probability(sampling);
  CAPTURE(exact);
  CAPTURE(estimate.value);
  CHECK(estimate.error <= 0.012 * std::min(exact, 1 - exact));
  CHECK(std::abs(estimate.value - exact) <= 4 * estimate.error);
  CHECK(estimate.caveat == "");
  return estimate;
}

double anyOfTwenty(Sample u) {
  double margin = infinity;
  for (std::size_t k = 0; k < 20; ++k) margin = std::min(margin, (5 - u[k]) * std::pow(3.0, k));
  return margin;
}

TEST_CASE("a plane at any distance") {
  for (const double index : {0.0, 0.5, 2.0, 4.0, 7.0, 12.0, 37.0}) {
    const Estimate estimate = expect(problem(3, [=](Sample u) { return index - u.slanted(3); }), tail(index));
    CHECK(estimate.method == (index < 1 ? "monte_carlo" : "importance_sampling"));
  }
}

TEST_CASE("near 1 the complement is measured") {
  expect(problem(2, [](Sample u) { return u.slanted(2) - 5; }), 1 - tail(5));
}

TEST_CASE("a margin of exactly zero is not negative") {
  expect(problem(1, [](Sample u) { return std::min(0.0, 3 - u[0]); }), tail(3));
  expect(problem(1, [](Sample u) { return std::min(0.0, u[0] - 3); }), 1 - tail(3));
}

TEST_CASE("a hundred variables") {
  expect(problem(100, [](Sample u) { return 6 - u.slanted(100); }), tail(6));
}

TEST_CASE("several regions are all found, whatever their margins' scales") {
  expect(problem(20, anyOfTwenty), 20 * tail(5));
  expect(problem(2, [](Sample u) { return 4 - std::abs(u.slanted(2)); }), 2 * tail(4));
  // The branch that is lower nearly everywhere holds a three-hundredth of the risk.
  expect(problem(9, [](Sample u) { return std::min((6 - u[8]) / 1e3, (5 - u.slanted(8)) * 1e3); }), tail(6) + tail(5));
}

TEST_CASE("a corner hidden behind a gentler branch") {
  const auto margin = [](Sample u) {
    return std::min((5.5 - u[3]) / 100, std::max({2.5 - u[0], 50 * (2.5 - u[1]), 2.5 - u[2]}));
  };
  expect(problem(4, margin), std::pow(tail(2.5), 3) + tail(5.5));
}

TEST_CASE("margins with no slope") {
  expect(problem(8, [](Sample u) { return u.slanted(8) > 6 ? -1 : 1; }), tail(6));
  expect(problem(2, [](Sample u) { return u.slanted(2) > 4 ? -infinity : infinity; }), tail(4));
  expect(problem(2, [](Sample u) { return 4.5 - std::floor(u.slanted(2)); }), tail(5));
}

TEST_CASE("regions that no plane describes") {
  expect(problem(2, [](Sample u) { return 40 - u.squares(2); }), chiSquareTail(2, 40));
  expect(problem(10, [](Sample u) { return u.squares(10) - 0.3; }), 1 - chiSquareTail(10, 0.3));
  expect(problem(4, [](Sample u) { return std::abs(u.slanted(4) - 2) - 1e-4; }), tail(2 - 1e-4) - tail(2 + 1e-4));
  const auto island = [](Sample u) {
    return std::max({std::abs(u[0] - 3), std::abs(u[1] - 3), std::abs(u[2] - 3)}) - 0.05;
  };
  expect(problem(3, island), std::pow(tail(2.95) - tail(3.05), 3));
}

TEST_CASE("what cannot happen has probability 0, with a caveat") {
  const Estimate never = probability(problem(2, [](Sample u) { return 2.5 + std::tanh(u[0]) + std::tanh(u[1]); }));
  CHECK(never.value == 0);
  CHECK(never.error < 1e-12);
  CHECK(mentions(never.caveat, "held in none"));
  const Estimate always = probability(problem(1, [](Sample) { return -1; }));
  CHECK(always.value == 1);
  CHECK(always.error > 0);
  CHECK(mentions(always.caveat, "held in all"));
}

TEST_CASE("with no variables the answer is certain") {
  CHECK(probability(problem(0, [](Sample) { return -2; })).value == 1);
  CHECK(probability(problem(0, [](Sample) { return 0; })).value == 0);
  CHECK(std::isnan(probability(problem(0, [](Sample) { return std::nan(""); })).value));
}

TEST_CASE("the stated error is honest over many seeds") {
  constexpr int seeds = 100;
  const auto corner = [](Sample u) { return std::max(2 - u[0], 3 - u[1]); };
  const auto twoRegions = [](Sample u) { return std::min(4 - u[0], 100 * (4.2 - u[1])); };
  const std::pair<Sampling, double> cases[] = {
      {problem(1, [](Sample u) { return 0.5 - u[0]; }), tail(0.5)},
      {problem(3, [](Sample u) { return 5 - u.slanted(3); }), tail(5)},
      {problem(2, corner), tail(2) * tail(3)},
      {problem(2, twoRegions), tail(4) + tail(4.2) - tail(4) * tail(4.2)},
  };
  for (auto [sampling, exact] : cases) {
    sampling.cost = 2e4;
    double sum = 0;
    double sumOfSquares = 0;
    for (sampling.seed = 0; sampling.seed < seeds; ++sampling.seed) {
      const Estimate estimate = probability(sampling);
      const double score = (estimate.value - exact) / estimate.error;
      CHECK(std::abs(score) < 4.5);
      sum += score;
      sumOfSquares += score * score;
    }
    // Standard normal scores have a mean of 0 +- 0.1 and a root mean square of 1 +- 0.07.
    CHECK(std::abs(sum / seeds) < 0.35);
    CHECK(std::abs(std::sqrt(sumOfSquares / seeds) - 1) < 0.25);
  }
}

TEST_CASE("the number of threads changes no digit, and the seed does") {
  const Sampling twoRegions = problem(3, [](Sample u) { return 4 - std::abs(u.slanted(3)); });
  for (Sampling sampling : {twoRegions, byMonteCarlo(twoRegions, 300'001)}) {
    const Estimate alone = probability(sampling);
    sampling.threads = 5;
    const Estimate shared = probability(sampling);
    CHECK(shared.value == alone.value);
    CHECK(shared.error == alone.error);
    CHECK(shared.shares == alone.shares);
    sampling.seed = 1;
    CHECK(probability(sampling).shares != alone.shares);
  }
}

TEST_CASE("nearby designs differ by much less than the error") {
  const auto at = [](double index) { return probability(problem(3, [=](Sample u) { return index - u.slanted(3); })); };
  const Estimate first = at(3);
  for (const double step : {1e-6, 1e-5, 1e-4}) CHECK(std::abs(at(3 + step).value - first.value) < first.error / 2);
}

TEST_CASE("shares are a plane's squared direction cosines, and count both sides of a variable") {
  for (const double index : {0.0, 4.0, -3.0}) {
    const auto shares = probability(problem(3, [=](Sample u) { return index - 0.6 * u[0] + 0.8 * u[2]; })).shares;
    REQUIRE(shares.size() == 3);
    CHECK(std::abs(shares[0] - 0.36) < 0.02);
    CHECK(shares[1] < 0.01);
    CHECK(std::abs(shares[2] - 0.64) < 0.02);
  }
  CHECK(probability(problem(2, [](Sample u) { return 4 - std::abs(u[1]); })).shares.at(1) > 0.99);
}

TEST_CASE("a dear function gets few samples and says what that cost") {
  Sampling sampling = problem(4, [](Sample u) { return 5 - u.slanted(4); });
  sampling.cost = 1e6;
  const Estimate estimate = probability(sampling);
  CHECK(estimate.samples < 10'000);
  CHECK(std::abs(estimate.value - tail(5)) < 4 * estimate.error);
  CHECK(estimate.error < 0.1 * tail(5));
  CHECK(mentions(estimate.caveat, "not the usual 1 %"));
}

TEST_CASE("more regions than can be searched are not passed over in silence") {
  Sampling sampling = problem(20, anyOfTwenty);
  sampling.cost = 1e6;
  CHECK(mentions(probability(sampling).caveat, "more ways than could be searched"));
}

TEST_CASE("Monte Carlo takes exactly the samples asked for, or chooses") {
  const Sampling sampling = problem(1, [](Sample u) { return 1 - u[0]; });
  const Estimate few = probability(byMonteCarlo(sampling, 1001));
  CHECK(few.samples == 1001);
  CHECK(few.value * 1001 == doctest::Approx(std::round(few.value * 1001)));
  CHECK(few.error == doctest::Approx(std::sqrt(few.value * (1 - few.value) / 1001)).scale(0));
  expect(byMonteCarlo(sampling, 0), tail(1));
}

TEST_CASE("Monte Carlo without a hit states the bound") {
  const Estimate estimate = probability(byMonteCarlo(problem(1, [](Sample u) { return 7 - u[0]; }), 10'000));
  CHECK(estimate.value == 0);
  CHECK(estimate.error == 1e-4);
  CHECK(mentions(estimate.caveat, "within 0.0003 of 0"));
}

// The margin is undefined with probability tail(edge).
Sampling withEdge(double index, double edge) {
  return problem(2, [=](Sample u) { return index - u[0] + 0 * std::sqrt(edge + u[1]); });
}

TEST_CASE("a few samples outside the domain are counted and forgiven") {
  for (const Sampling& sampling : {withEdge(0.5, 3.5), byMonteCarlo(withEdge(0.5, 3.5), 100'000)}) {
    const Estimate estimate = expect(sampling, tail(0.5));
    CHECK(estimate.outsideDomain > 0);
    CHECK(estimate.outsidePoint.at(1) < -3.5);
  }
  CHECK(expect(withEdge(4, 9), tail(4)).outsideDomain == 0);
}

TEST_CASE("samples outside the domain that outweigh the error leave no value") {
  for (const Sampling& sampling : {withEdge(0.5, 1), withEdge(0.5, -9), byMonteCarlo(withEdge(0.5, 2), 100'000)}) {
    const Estimate estimate = probability(sampling);
    CHECK(std::isnan(estimate.value));
    CHECK(estimate.fault == "");
    CHECK(estimate.outsidePoint.size() == 2);
  }
}

TEST_CASE("a rare way out of the domain is found although it lies far from the event") {
  const Estimate estimate = probability(withEdge(5.5, 5));
  CHECK(std::isnan(estimate.value));
  CHECK(estimate.outsideProbability == doctest::Approx(tail(5)).epsilon(0.3).scale(0));
}

TEST_CASE("an estimate that only steers a search overlooks a rare way out of the domain") {
  const auto steering = [](Sampling sampling) {
    sampling.steers = true;
    return sampling;
  };
  expect(steering(withEdge(5.5, 5)), tail(5.5));
  CHECK(std::isnan(probability(steering(withEdge(0.5, 1))).value));
  CHECK(std::isnan(probability(withEdge(5.5, 5)).value));
}

TEST_CASE("a remote way out of the domain becomes the error of a remoter risk") {
  const Estimate estimate = probability(withEdge(9, 7));
  CHECK(estimate.value == doctest::Approx(tail(9)).epsilon(0.04).scale(0));
  CHECK(estimate.error == doctest::Approx(tail(7)).epsilon(0.3).scale(0));
  CHECK(mentions(estimate.caveat, "leaves its domain"));
}

}  // namespace
}  // namespace camc::sampling::test
