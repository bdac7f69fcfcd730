// Which formulas of a block depend on which of its unknowns, at a cost that goes with the dependences that there are.
#pragma once

#include "compiler/model/graph/builder.h"
#include "compiler/model/graph/traversal.h"
#include "compiler/solve/plan/plan.h"

namespace camc::plan {

// The derivatives of `values` that are not zero, by row and then by column. `varies` tells the nodes that depend on the
// unknowns.
std::vector<Slope> slopesOf(graph::Builder& builder, std::span<const NodeId> values, std::span<const NodeId> unknowns,
                            const graph::NodeTest& varies);

// For each unknown, in rising order, those that it shares a second derivative with.
std::vector<std::vector<std::size_t>> couplingsOf(const graph::Graph& graph, std::span<const Slope> slopes,
                                                  std::span<const NodeId> unknowns, const graph::NodeTest& varies);

}  // namespace camc::plan
