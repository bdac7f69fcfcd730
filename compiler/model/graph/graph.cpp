#include "compiler/model/graph/graph.h"

#include <algorithm>

namespace camc::graph {

bool isIdentity(Op op) { return op >= Op::Named && op <= Op::Hold; }
bool isArithmetic(Op op) { return op >= Op::Named && op <= Op::Ensure; }
bool isComparison(Op op) { return op >= Op::Less && op <= Op::NotEqual; }
bool isLoop(Op op) { return op >= Op::Sum && op <= Op::Flatten; }
bool allocates(Op op) { return op == Op::Array || op == Op::Collect || op == Op::Flatten || op == Op::Call; }
bool givesNumber(Op op) { return !allocates(op) && op != Op::Data && op != Op::PickList; }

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
