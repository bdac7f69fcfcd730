// The ways in which a condition on random variables can come to hold. A search for failures follows a margin downhill,
// and the margin of `(if c then a else b) < x` shows only the branch that the search is in.
#pragma once

#include "compiler/model/graph/builder.h"

namespace camc::graph {

// As signedMargin, but it also falls towards the branches that are not taken: it is the margin of
// `(c and a < x) or (not c and b < x)`. Its size is bounded, so a formula with very many `if`s keeps some of them
// whole.
NodeId marginOfEveryBranch(Builder& builder, NodeId condition);

// An `and`, `or`, `if`, `min`, `max` or `abs` through which scatter can reach more than one limit; noNode if none.
NodeId findSeveralLimits(const Graph& graph, NodeId root);

}  // namespace camc::graph
