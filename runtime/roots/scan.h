// All the roots of one equation in one unknown. The range is sampled, the edges of the domain are located, and the
// samples are read for leads: changes of sign, dips, edges, and runs that already hold. Each lead is closed in on and
// then judged, the preferred ones first.
#pragma once

#include "runtime/roots/roots.h"

namespace camc::roots {

Roots scanForRoots(const nonlinear::System& system, Effort effort);

// Walks downhill from `previous` to the next change of sign.
Roots followScalarRoot(const nonlinear::System& system, double previous);

}  // namespace camc::roots
