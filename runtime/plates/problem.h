// A plate as the finite elements see it: what acts on each piece of its boundary, and the points at which the theory of
// elasticity gives no single, finite stress.
#pragma once

#include <string>

#include "runtime/plates/boundary.h"

namespace camc::plates {

struct Condition {
  Support support = Support::Free;
  Point traction;  // force per length
};

// A disc round a singular point. The largest stress is sought outside these.
struct Zone {
  Point centre;
  double radius = 0;
  bool isCrackTip = false;  // it would be, in a part that is mirrored in the sliding edge which ends here
};

struct Problem {
  // Throws a PlateFault if the boundary is wrong, or a loaded plate is free to move.
  explicit Problem(const Plate& plate);

  const Condition& on(int piece) const { return conditions[static_cast<std::size_t>(piece)]; }
  // How far a point is outside all zones; negative within one.
  double clearance(Point point) const;

  Boundary boundary;
  double poisson = 0;
  std::vector<Condition> conditions;  // by piece
  std::vector<Zone> zones;
  bool isLoaded = false;
  std::string sharpCorner;  // why there is no largest stress; empty if there is one
};

}  // namespace camc::plates
