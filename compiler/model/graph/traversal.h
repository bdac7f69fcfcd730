#pragma once

#include <functional>
#include <vector>

#include "compiler/model/graph/graph.h"

namespace camc::graph {

using NodeTest = std::function<bool(NodeId)>;

enum class Bodies { Skip, Enter };

// The nodes that `roots` use, in order, as far as `wanted` holds. Costs what it visits, not the size of the graph.
std::vector<NodeId> reachable(const Graph& graph, std::span<const NodeId> roots, const NodeTest& wanted, Bodies bodies);

// The roots and the operands of `steps` that are not themselves among `steps`, in order.
std::vector<NodeId> frontier(const Graph& graph, std::span<const NodeId> roots, std::span<const NodeId> steps);

// The operands whose fault is always the node's fault too.
std::span<const NodeId> strictOperands(const Graph& graph, NodeId id);

}  // namespace camc::graph
