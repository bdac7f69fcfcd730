// Searches for all the failure regions of a rare event, since importance sampling underestimates if it misses one.
//
// Hits come from two searches that fail in different ways: sampling with a wider scatter, which misses small regions,
// and subset simulation, which can be led astray. Groups of hits are then moved to their design points. Each group is
// taken from the hits that lie in no region found so far.
#pragma once

#include "runtime/sampling/subset.h"

namespace camc::sampling {

// Each region adds to the cost of every sample.
inline constexpr std::size_t mostRegions = 256;

// The largest factor by which the search widens the variables' scatter.
inline constexpr double widestScatter = 20;

struct FailureRegions {
  std::vector<Point> designPoints;  // one for each region; empty if nothing hit
  SubsetRun subsetRun;
  bool incomplete = false;  // new regions were still turning up when the budget ran out
};

FailureRegions findFailureRegions(LimitState& limitState, const Budget& budget);

}  // namespace camc::sampling
