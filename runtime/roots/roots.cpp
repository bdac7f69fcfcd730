#include "runtime/roots/roots.h"

#include "runtime/nonlinear/start_points.h"
#include "runtime/roots/multistart.h"
#include "runtime/roots/scan.h"

namespace camc::roots {

Roots findRoots(const nonlinear::System& system, Effort effort) {
  if (hasEmptyRange(system)) return {RootStatus::NeverDefined, lowEnds(system)};
  return system.unknowns.size() == 1 ? scanForRoots(system, effort) : searchJointRoots(system, effort);
}

Roots followRoot(const nonlinear::System& system, std::span<const double> previous) {
  if (hasEmptyRange(system)) return {RootStatus::NoRoot, {previous.begin(), previous.end()}};
  return system.unknowns.size() == 1 ? followScalarRoot(system, previous.front()) : followJointRoot(system, previous);
}

}  // namespace camc::roots
