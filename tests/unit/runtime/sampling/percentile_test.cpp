#include <doctest/doctest.h>

#include <algorithm>
#include <limits>

#include "tests/unit/runtime/sampling/problems.h"

namespace camc::sampling::test {
namespace {

const Sampling& normal() {
  static const Sampling sampling = problem(3, [](Sample u) { return u.slanted(3); });
  return sampling;
}

TEST_CASE("percentiles from the middle to both far tails") {
  for (const double index : {-25.0, -7.0, -3.0, -1.5, 0.0, 0.5, 2.0, 5.0}) {
    CAPTURE(index);
    const Estimate estimate = percentile(normal(), tail(-index));
    CHECK(std::abs(estimate.value - index) < 4 * estimate.error);
    // Moving by one error changes the tail's probability by about 1 % at most.
    CHECK(tail(std::abs(index) + estimate.error) > 0.988 * tail(std::abs(index)));
    CHECK(estimate.caveat == "");
  }
}

TEST_CASE("a percentile is not misled by the branch that is usually lower") {
  const Estimate estimate =
      percentile(problem(2, [](Sample u) { return std::min(u[0], 4900 - 1000 * u[1]); }), tail(5));
  CHECK(std::abs(estimate.value + 100) < 4 * estimate.error);
  CHECK(estimate.shares.at(1) > 0.99);
}

TEST_CASE("a percentile that falls on a repeated value is that value exactly") {
  const Sampling clipped = problem(1, [](Sample u) { return std::max(0.25, u[0] + 3); });
  const Sampling whole = problem(1, [](Sample u) { return std::round(u[0]); });
  const Sampling unlimited =
      problem(1, [](Sample u) { return u[0] > 0 ? std::numeric_limits<double>::infinity() : u[0]; });
  CHECK(percentile(clipped, 1e-4).value == 0.25);
  CHECK(percentile(clipped, 1e-4).error == 0);
  CHECK(percentile(whole, 0.8).value == 1);
  CHECK(percentile(whole, tail(4)).value == -4);
  for (const double fraction : {0.7, 0.999}) CHECK(std::isinf(percentile(unlimited, fraction).value));
  CHECK(percentile(problem(1, [](Sample) { return 7; }), 0.01).value == 7);
  CHECK(percentile(problem(0, [](Sample) { return 7; }), 0.01).value == 7);
}

TEST_CASE("a percentile's stated error is honest over many seeds") {
  constexpr int seeds = 100;
  for (const double index : {-0.5, 4.0}) {
    Sampling sampling = normal();
    sampling.cost = 5e4;
    double sumOfSquares = 0;
    for (sampling.seed = 0; sampling.seed < seeds; ++sampling.seed) {
      const Estimate estimate = percentile(sampling, tail(-index));
      sumOfSquares += std::pow((estimate.value - index) / estimate.error, 2);
    }
    CHECK(std::abs(std::sqrt(sumOfSquares / seeds) - 1) < 0.25);
  }
}

TEST_CASE("a long plain run gives the same percentile on any number of threads") {
  Sampling sampling = byMonteCarlo(normal(), 1'000'003);
  const Estimate alone = percentile(sampling, tail(2));
  CHECK(alone.samples == 1'000'003);
  CHECK(std::abs(alone.value + 2) < 4 * alone.error);
  sampling.threads = 3;
  CHECK(percentile(sampling, tail(2)).value == alone.value);
}

TEST_CASE("a percentile that the samples do not reach is a fault") {
  CHECK(mentions(percentile(byMonteCarlo(normal(), 1000), 1e-6).fault, "too few"));
  for (const double fraction : {0.0, 1.0, -0.1, std::nan("")})
    CHECK(mentions(percentile(normal(), fraction).fault, "between"));
}

TEST_CASE("a percentile forgives samples outside the domain only while they are few") {
  const auto root = [](double mean) { return problem(1, [=](Sample u) { return std::sqrt(mean + u[0]); }); };
  CHECK(percentile(root(4), 0.5).value == doctest::Approx(2).epsilon(0.002));
  CHECK(percentile(root(5), tail(1.5)).value == doctest::Approx(std::sqrt(3.5)).epsilon(0.002));
  for (const double fraction : {0.5, 0.01, 0.999}) {
    const Estimate estimate = percentile(root(1), fraction);
    CHECK(std::isnan(estimate.value));
    CHECK(estimate.outsideDomain > 0);
  }
}

}  // namespace
}  // namespace camc::sampling::test
