// Backtracking: the positions are fixed one at a time, and each start of a combination is judged once for all the ways
// to complete it.
#pragma once

#include "runtime/combinations/problem.h"

namespace camc::combinations {

// What it needs of the search that it serves.
struct BacktrackingHost {
  std::function<double(const Combination& first)> cutoffFor;
  std::function<void(const Combination&)> tryOne;
  // Counts the work. False if the search must stop.
  std::function<bool(double work)> spend;
};

// Has each combination of the box that may win tried, the most promising first. False if it was stopped.
bool backtrack(const Sieve& sieve, Box box, double leastScore, const BacktrackingHost& host);

}  // namespace camc::combinations
