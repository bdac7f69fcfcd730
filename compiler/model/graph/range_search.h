#pragma once

#include "compiler/model/graph/procedure.h"
#include "runtime/quadrature/box_extreme.h"

namespace camc::graph {

// A relative change that no check would notice, and that is not worth a new search for the unknowns.
inline constexpr double unnoticedCorrection = 1e-10;

// Finds a `highest` or an `integral` by sampling, and then proves or corrects it, as far as the workspace's shortcuts
// ask for proofs. `ends` holds the two ends of each variable's range.
quadrature::Extreme searchRange(const Procedure& procedure, std::span<const Slot> ends, const BodyRunner& body,
                                Workspace& workspace);

}  // namespace camc::graph
