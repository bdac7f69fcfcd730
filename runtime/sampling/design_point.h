// Finds a failure region's design point, its point nearest the origin, starting from any hit in it.
//
// Each iteration rotates the point about the origin, deeper into the region, and then moves it towards the origin until
// it reaches the boundary. The rotation follows the gradient, or is random where there is none. Every iterate is a hit,
// so unlike FORM's search this one cannot lose the region at a jump, a plateau or a corner.
#pragma once

#include "runtime/sampling/budget.h"
#include "runtime/sampling/limit_state.h"

namespace camc::sampling {

// One design point for each start. The searches advance together, so that the function is evaluated in full batches.
std::vector<Point> findDesignPoints(LimitState& limitState, const Budget& budget, std::vector<Point> starts);

}  // namespace camc::sampling
