#pragma once

#include "compiler/model/graph/procedure.h"
#include "runtime/quadrature/box_extreme.h"

namespace camc::graph {

// Finds a `root` by sampling, and then proves or corrects it, as far as the workspace's shortcuts ask for proofs.
quadrature::Extreme searchRoot(const Procedure& procedure, std::span<const Slot> ends, const BodyRunner& body,
                               Workspace& workspace);

}  // namespace camc::graph
