#pragma once

#include <span>
#include <vector>

#include "compiler/model/graph/builder.h"

namespace camc::plan {

// The derivative of each of `values` by `variable`, or noNode where it is zero. One that passes through a kernel, a
// sample, a simulation or a search other than `root` has no formula and comes out as NaN, which tells the solvers to
// take differences.
// `steps` holds, in order, the nodes between the variable and the values, with those inside their bodies.
std::vector<graph::NodeId> differentiate(graph::Builder& builder, std::span<const graph::NodeId> steps,
                                         std::span<const graph::NodeId> values, graph::NodeId variable);

}  // namespace camc::plan
