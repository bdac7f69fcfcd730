// What to tell the designer about where a minimisation ended: which unknowns run away, which do not matter, and which
// constraints cannot hold together.
#pragma once

#include "runtime/optimize/problem.h"

namespace camc::optimize {

// The unknowns that the objective draws without end towards infinity, a pole or an open end of their range.
std::vector<std::size_t> unboundedUnknowns(Problem& problem, const Point& best);

// The unknowns of an optimum that can move at no cost.
std::vector<std::size_t> freeUnknowns(Problem& problem, const Point& optimum);

// An optimum as good, with the idle unknowns that have drifted far brought back towards where they started.
Point withFreeUnknownsNearStart(Problem& problem, Point optimum, const std::vector<std::size_t>& free);

// Constraints that cannot hold together, though any one of them could be spared to make the rest hold.
std::vector<std::size_t> irreducibleInfeasibleSet(Problem& problem, const Point& closest, std::uint64_t seed);

}  // namespace camc::optimize
