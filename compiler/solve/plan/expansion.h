// Rewrites the formulas of a large block so that their sparsity shows, and so that differentiating them takes time in
// proportion to their size. A loop over a list of unknowns is written out, since as a loop each of its elements seems
// to depend on all of them. A long sum becomes a balanced tree, so that each term is a few steps from the total.
#pragma once

#include <unordered_set>

#include "compiler/model/graph/substitution.h"

namespace camc::plan {

class Expansion {
 public:
  // `varies` tells the nodes that depend on the block's unknowns.
  Expansion(graph::Builder& builder, graph::NodeTest varies);

  graph::NodeId operator()(graph::NodeId root);

 private:
  graph::NodeId writtenOut(graph::NodeId id);
  graph::NodeId unrolled(graph::NodeId loop);
  graph::NodeId balanced(graph::NodeId original, graph::NodeId copy);
  graph::NodeId tree(graph::Op op, std::span<const graph::NodeId> terms);

  graph::Builder& builder_;
  const graph::Graph& graph_;
  graph::NodeTest varies_;
  graph::Substitution unroll_;
  graph::Substitution balance_;
  std::unordered_set<graph::NodeId> links_;  // partial results that only the next step of their chain uses
  double nodesLeft_;
};

}  // namespace camc::plan
