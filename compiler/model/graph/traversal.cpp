#include "compiler/model/graph/traversal.h"

#include <algorithm>
#include <unordered_set>

namespace camc::graph {

std::vector<NodeId> reachable(const Graph& graph, std::span<const NodeId> roots, const NodeTest& wanted,
                              Bodies bodies) {
  std::unordered_set<NodeId> seen;
  std::vector<NodeId> found;
  auto visit = [&](std::span<const NodeId> nodes) {
    for (NodeId id : nodes) {
      if (wanted(id) && seen.insert(id).second) found.push_back(id);
    }
  };
  visit(roots);
  for (std::size_t next = 0; next < found.size(); ++next) {
    NodeId id = found[next];
    visit(graph.operands(id));
    if (bodies == Bodies::Enter && graph[id].body != noBody) visit(graph.body(id).outputs);
  }
  std::ranges::sort(found);
  return found;
}

std::vector<NodeId> frontier(const Graph& graph, std::span<const NodeId> roots, std::span<const NodeId> steps) {
  std::vector<NodeId> outside;
  auto visit = [&](std::span<const NodeId> nodes) {
    for (NodeId id : nodes) {
      if (!std::ranges::binary_search(steps, id)) outside.push_back(id);
    }
  };
  visit(roots);
  for (NodeId step : steps) visit(graph.operands(step));
  std::ranges::sort(outside);
  outside.erase(std::unique(outside.begin(), outside.end()), outside.end());
  return outside;
}

std::span<const NodeId> strictOperands(const Graph& graph, NodeId id) {
  const Op op = graph[id].op;
  if (op == Op::Select || op == Op::And || op == Op::Or) return graph.operands(id).first(1);
  if (op == Op::Defined || op == Op::Array) return {};
  return graph.arguments(id);
}

}  // namespace camc::graph
