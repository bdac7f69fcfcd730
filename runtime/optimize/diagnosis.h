// What the designer must be told about where a minimisation ended: which unknowns have no limit, which do not matter,
// and which constraints cannot hold together. Each question is answered by solving again with an unknown fixed or a
// constraint left out, since gradients at one point cannot tell a flat from a slow, endless fall.
#pragma once

#include "runtime/optimize/local_search.h"

namespace camc::optimize {

// The unknowns along which the objective keeps improving towards infinity, a pole or an open end of their range.
// A jump can look like a pole, so it helps to know that `best` is proved.
std::vector<std::size_t> unboundedUnknowns(Problem& problem, const Point& best, bool isProved);

// The unknowns of an optimum that can move at no cost.
std::vector<std::size_t> freeUnknowns(Problem& problem, const Point& optimum);

// Both questions for a large problem, where solving again for each unknown would take too long. Only the softest
// direction is tried, and the ends of the ranges that are being approached.
struct Looseness {
  std::vector<std::size_t> unbounded;
  std::vector<std::size_t> free;
};
Looseness loosenessOfLarge(Problem& problem, const LocalResult& best);

// An equally good optimum, with the `free` unknowns that have drifted far brought back towards their start.
Point withFreeUnknownsNearStart(Problem& problem, Point optimum, const std::vector<std::size_t>& free);

// Constraints that cannot hold together, but can if any one of them is left out. Found by a deletion filter.
std::vector<std::size_t> irreducibleInfeasibleSet(Problem& problem, const Point& closest, std::uint64_t seed);

}  // namespace camc::optimize
