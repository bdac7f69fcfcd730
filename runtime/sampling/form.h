// The first-order reliability method: replace the boundary by the plane that touches it at its likeliest point. It is
// exact for a linear margin, smooth in the design and very cheap, and it knows nothing of curvature or other regions.
#pragma once

#include "runtime/sampling/margin.h"

namespace camc::sampling {

Estimate formProbability(Margin& margin);
Estimate formPercentile(Margin& margin, double fraction);

}  // namespace camc::sampling
