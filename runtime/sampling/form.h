// The first-order reliability method (FORM). It replaces the boundary of the failure region by its tangent plane at the
// design point, the boundary's most probable point. This is exact for a linear limit state, smooth in the design's
// parameters and very cheap, but it ignores curvature and any other failure region.
#pragma once

#include "runtime/sampling/limit_state.h"

namespace camc::sampling {

Estimate formProbability(LimitState& limitState);
Estimate formPercentile(LimitState& limitState, double fraction);

}  // namespace camc::sampling
