// Lists every root of several equations in finite ranges. Boxes are shrunk by interval Newton steps (krawczyk.h) and
// halved, until each is shown to hold no root, or none but one that is known.
#pragma once

#include "runtime/roots/krawczyk.h"

namespace camc::roots {

struct JointProof {
  intervals::Proof proof = intervals::Proof::NoEnclosure;
  std::vector<nonlinear::Vector> roots;  // the known one first; they are all there are only if it is proved
};

// A root that Newton's method reaches from the middle of a small box.
using LocalSearch = std::function<std::optional<nonlinear::Vector>(const Box&)>;

JointProof listJointRoots(const nonlinear::System& system, const std::optional<nonlinear::Vector>& known,
                          const LocalSearch& search);

}  // namespace camc::roots
