// Copies the part of a graph that some change touches. This is how one formula serves as an ordinary value, as a
// sample and as a moment of a simulation, and how a model is lowered for compiling.
#pragma once

#include <functional>
#include <optional>
#include <unordered_map>

#include "compiler/model/graph/builder.h"
#include "compiler/model/graph/traversal.h"

namespace camc::graph {

class Substitution {
 public:
  // Given a node and its copy, the node to use instead.
  using Rewrite = std::function<NodeId(NodeId original, NodeId copy)>;

  // Nodes that `touched` rejects stay as they are, so it must accept all if `from` is not the builder's graph.
  Substitution(const Graph& from, Builder& to, NodeTest touched, Rewrite rewrite = nullptr)
      : from_(from), to_(to), touched_(std::move(touched)), rewrite_(std::move(rewrite)) {}

  void replace(NodeId original, NodeId replacement) { copies_[original] = replacement; }
  NodeId operator()(NodeId root);
  std::optional<NodeId> copyOf(NodeId original) const;

 private:
  std::vector<NodeId> copiesOf(std::span<const NodeId> nodes) const;

  const Graph& from_;
  Builder& to_;
  NodeTest touched_;
  Rewrite rewrite_;
  std::unordered_map<NodeId, NodeId> copies_;
};

// `root` with `value` for the first input of `binder`.
NodeId bindTo(Builder& builder, NodeId root, Binder binder, NodeId value);

}  // namespace camc::graph
