#include "compiler/solve/plan/matching.h"

#include <doctest/doctest.h>

using namespace camc::plan;

TEST_CASE("a matching gives way to make room for a later row") {
  Matching matching = largestMatching({{0, 1}, {1, 2}, {0}}, 3);
  CHECK(matching.ofRow == std::vector<std::uint32_t>{1, 2, 0});
}

TEST_CASE("equal counts can hide a surplus beside a shortfall") {
  Adjacency rows{{0}, {0}, {1, 2}, {3}};
  Matching matching = largestMatching(rows, 4);
  CHECK(spareRows(rows, matching.ofRow, matching.ofColumn) == std::vector{true, true, false, false});
  CHECK(spareRows(transposed(rows, 4), matching.ofColumn, matching.ofRow) == std::vector{false, true, true, false});
}

TEST_CASE("components come after what they need") {
  CHECK(stronglyConnected({{1}, {2}, {1, 3}, {}}) == Adjacency{{3}, {1, 2}, {0}});
}
