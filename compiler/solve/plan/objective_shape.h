// Recognises an objective that is a fit: a sum of squares, a largest miss, a sum of magnitudes, or a mixture of these.
// Factors, constants and a root or a logarithm around the whole move no minimum, and are looked through.
#pragma once

#include "compiler/model/graph/builder.h"
#include "compiler/model/graph/traversal.h"
#include "compiler/solve/plan/plan.h"

namespace camc::plan {

// Nothing if `objective` has no such shape. `varies` tells the nodes that depend on the block's unknowns. A small
// problem is taken apart only if all its terms fit, since the general search serves it well otherwise.
std::vector<Part> partsOf(graph::Builder& builder, NodeId objective, const graph::NodeTest& varies, bool isLarge);

}  // namespace camc::plan
