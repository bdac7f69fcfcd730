#include <doctest/doctest.h>

#include "tests/unit/runtime/sampling/problems.h"

namespace camc::sampling::test {
namespace {

doctest::Approx closeTo(double value) { return doctest::Approx(value).epsilon(1e-7).scale(0); }

TEST_CASE("FORM is exact for a plane, and ignores unused variables") {
  for (const double index : {-2.0, 0.0, 3.0, 30.0}) {
    const Estimate estimate =
        probability(byForm(problem(3, [=](Sample u) { return 1e6 * (index - 0.6 * u[0] + 0.8 * u[2]); })));
    CHECK(estimate.value == closeTo(tail(index)));
    CHECK(estimate.shares.at(0) == closeTo(0.36));
    CHECK(estimate.shares.at(1) == 0);
  }
}

TEST_CASE("FORM depends on the boundary, not on how the margin is written") {
  const auto steep = [](Sample u) { return 1e15 * std::exp(-3 * u[0]) - 1e15 * std::exp(4 * u[1] - 20); };
  CHECK(probability(byForm(problem(2, steep))).value == closeTo(tail(4)));
}

TEST_CASE("FORM converges on a strongly curved boundary") {
  // The nearest point of a circle of radius 1 about (3, 4) is 4 from the origin.
  const auto disc = [](Sample u) { return (std::hypot(u[0] - 3, u[1] - 4) - 1) * std::exp(u[0] / 10); };
  CHECK(probability(byForm(problem(2, disc))).value == closeTo(tail(4)));
}

TEST_CASE("FORM gives a fault, not a number, when it has nothing to follow") {
  const Estimate flat = probability(byForm(problem(1, [](Sample u) { return u[0] > 3 ? -1 : 1; })));
  CHECK(std::isnan(flat.value));
  CHECK(mentions(flat.fault, "needs a slope"));
  const Estimate unreachable = probability(byForm(problem(1, [](Sample u) { return 1 + std::pow(u[0] - 1, 2); })));
  CHECK(std::isnan(unreachable.value));
  CHECK(mentions(unreachable.fault, "leave out `method`"));
}

TEST_CASE("FORM's percentile is exact for a lognormal product") {
  const Sampling sampling = byForm(problem(2, [](Sample u) { return std::exp(0.3 * u[0] - 0.4 * u[1]); }));
  CHECK(percentile(sampling, tail(3)).value == closeTo(std::exp(-1.5)));
  CHECK(percentile(sampling, 0.5).value == closeTo(1));
  CHECK(percentile(sampling, tail(-2)).value == closeTo(std::exp(1)));
}

}  // namespace
}  // namespace camc::sampling::test
