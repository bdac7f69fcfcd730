// All the roots of one equation in one unknown. A bracketing method needs a change of sign to start from, and finds
// only one root. So the range is sampled first: at the ends of the pieces that enclosures cut it into (pieces.h), and
// on a grid (nonlinear/grid.h) wherever those leave a doubt. The samples are searched for places where a root may be
// (candidates.h). Each is then refined (scalar_equation.h) and classified (classification.h), those that the designer
// would prefer first.
#pragma once

#include "runtime/roots/roots.h"

namespace camc::roots {

Roots scanForRoots(const nonlinear::System& system, Effort effort);

// Follows the residual downhill from `previous` to the next change of sign.
Roots followScalarRoot(const nonlinear::System& system, double previous);

}  // namespace camc::roots
