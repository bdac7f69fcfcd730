// The roots of several equations in as many unknowns. Newton's method finds only a root that is near its start, so it
// is run from one start after another until it finds one, and then a little longer to see whether there are others.
// A proof then lists those that it missed (joint_proof.h).
#pragma once

#include "runtime/roots/roots.h"

namespace camc::roots {

Roots searchJointRoots(const nonlinear::System& system, Effort effort);

// One short run of Newton's method from `previous`.
Roots followJointRoot(const nonlinear::System& system, std::span<const double> previous);

}  // namespace camc::roots
