// The best combination, by branch and bound. Boxes are taken in the order of their bounds. One that cannot hold the
// winner is dropped, a large one is halved, and a small one is tried.
#pragma once

#include <optional>

#include "runtime/combinations/problem.h"

namespace camc::combinations {

struct Best {
  std::optional<Combination> combination;  // nothing if none was found
  Trial trial;
  bool finished = true;  // every other combination was tried or excluded
  double work = 0;
};

// Of those that tie with the least score, the first. If `budget` will not suffice, part of it goes to a local search.
Best findBest(const Problem& problem, double budget, std::span<const Combination> skipped = {});

}  // namespace camc::combinations
