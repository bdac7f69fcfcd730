#include "runtime/sampling/subset.h"

#include <doctest/doctest.h>

#include "tests/unit/runtime/sampling/problems.h"

namespace camc::sampling::test {
namespace {

TEST_CASE("repeated subset simulation agrees with the closed form within its error") {
  const Sampling sampling = problem(6, [](Sample u) { return 35 - u.squares(6); });
  LimitState limitState(sampling);
  const Mean mean = averageSubsetRuns(limitState, Budget::forCost(2000));
  CHECK(mean.error < 0.04 * mean.value);
  CHECK(std::abs(mean.value - chiSquareTail(6, 35)) < 4 * mean.error);
}

}  // namespace
}  // namespace camc::sampling::test
