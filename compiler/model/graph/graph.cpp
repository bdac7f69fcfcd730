#include "compiler/model/graph/graph.h"

#include <algorithm>

namespace camc::graph {

std::span<const NodeId> Graph::operands(NodeId id) const {
  return std::span(operands_).subspan(nodes_[id].firstOperand, nodes_[id].operandCount);
}

std::span<const NodeId> Graph::arguments(NodeId id) const {
  return nodes_[id].body == noBody ? operands(id) : operands(id).first(body(id).argumentCount);
}

bool Graph::dependsOn(NodeId id, Binder binder) const {
  return std::ranges::binary_search(binderSets_[nodes_[id].binders], binder);
}

NodeId Graph::skipIdentities(NodeId id) const {
  while (isIdentity(nodes_[id].op)) id = operand(id, 0);
  return id;
}

std::uint32_t Graph::binderSet(std::vector<Binder> members) {
  std::ranges::sort(members);
  members.erase(std::unique(members.begin(), members.end()), members.end());
  auto [entry, added] = binderSetIds_.try_emplace(members, static_cast<std::uint32_t>(binderSets_.size()));
  if (added) binderSets_.push_back(std::move(members));
  return entry->second;
}

}  // namespace camc::graph
