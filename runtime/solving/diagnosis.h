// What to tell the designer about where a minimisation ended: which unknowns run away, which do not matter, and which
// constraints cannot hold together.
#pragma once

#include "runtime/solving/programme.h"

namespace camc::solving {

// The unknowns that the objective draws without end towards infinity, a pole or an open end of their range.
std::vector<std::size_t> runawayUnknowns(Programme& programme, const Point& best);

// The unknowns of an optimum that can move at no cost.
std::vector<std::size_t> idleUnknowns(Programme& programme, const Point& optimum);

// An optimum as good, with the idle unknowns that have drifted far brought back towards where they started.
Point withIdleRecalled(Programme& programme, Point optimum, const std::vector<std::size_t>& idle);

// Constraints that cannot hold together, though any one of them could be spared to make the rest hold.
std::vector<std::size_t> conflictingRows(Programme& programme, const Point& closest, std::uint64_t seed);

}  // namespace camc::solving
