#include "compiler/model/graph/substitution.h"

#include <array>

namespace camc::graph {

std::optional<NodeId> Substitution::copyOf(NodeId original) const {
  auto found = copies_.find(original);
  return found == copies_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<NodeId> Substitution::copiesOf(std::span<const NodeId> nodes) const {
  std::vector<NodeId> copies;
  copies.reserve(nodes.size());
  for (NodeId id : nodes) copies.push_back(copyOf(id).value_or(id));
  return copies;
}

NodeId Substitution::operator()(NodeId root) {
  auto pending = [this](NodeId id) { return !copies_.contains(id) && touched_(id); };
  for (NodeId id : reachable(from_, std::array{root}, pending, Bodies::Enter)) {
    if (copies_.contains(id)) continue;  // a rewrite may have come back through here
    std::vector<NodeId> outputs = from_[id].body == noBody ? std::vector<NodeId>() : copiesOf(from_.body(id).outputs);
    NodeId copy = to_.rebuild(from_, id, copiesOf(from_.arguments(id)), std::move(outputs));
    if (rewrite_) copy = rewrite_(id, copy);
    copies_[id] = copy;
  }
  return copyOf(root).value_or(root);
}

NodeId bindTo(Builder& builder, NodeId root, Binder binder, NodeId value) {
  const Graph& graph = builder.graph();
  Substitution substitution(
      graph, builder, [&](NodeId id) { return graph.dependsOn(id, binder); },
      [&](NodeId original, NodeId copy) { return graph[original].op == Op::Bound ? value : copy; });
  return substitution(root);
}

}  // namespace camc::graph
