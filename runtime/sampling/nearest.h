// From a point that hits to the likeliest point of its region: the one nearest the origin. Every iterate hits, so
// jumps, plateaus and corners slow the search but cannot lose it. It turns about the origin, along the gradient where
// there is one and at random where there is not, and then moves inwards to the boundary.
#pragma once

#include "runtime/sampling/effort.h"
#include "runtime/sampling/margin.h"

namespace camc::sampling {

// All the starts advance together, so that the function sees full batches.
std::vector<Point> nearestHits(Margin& margin, const Effort& effort, std::vector<Point> starts);

}  // namespace camc::sampling
