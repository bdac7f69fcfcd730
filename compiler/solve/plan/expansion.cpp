#include "compiler/solve/plan/expansion.h"

#include <algorithm>
#include <array>

namespace camc::plan {
namespace {

using graph::NodeId;
using graph::Op;

// Loops are left as they are once they have added this much to the graph.
constexpr double mostUnrolledNodes = 5e5;
// A shorter chain keeps the order in which it was written.
constexpr std::size_t shortestBalanced = 32;

// The operation by which a chain of `op` joins its terms, if their order does not matter.
std::optional<Op> joinerOf(Op op) {
  if (op == Op::Add || op == Op::Subtract) return Op::Add;
  return op == Op::Max || op == Op::Min ? std::optional(op) : std::nullopt;
}

}  // namespace

Expansion::Expansion(graph::Builder& builder, graph::NodeTest varies)
    : builder_(builder),
      graph_(builder.graph()),
      varies_(std::move(varies)),
      unroll_(graph_, builder, varies_, [this](NodeId /*original*/, NodeId copy) { return writtenOut(copy); }),
      balance_(graph_, builder, varies_, [this](NodeId original, NodeId copy) { return balanced(original, copy); }),
      nodesLeft_(mostUnrolledNodes) {}

NodeId Expansion::operator()(NodeId root) {
  root = unroll_(root);
  const std::vector<NodeId> fresh = graph::reachable(
      graph_, std::array{root}, [this](NodeId id) { return varies_(id) && !balance_.copyOf(id); },
      graph::Bodies::Enter);
  std::unordered_map<NodeId, int> uses;
  for (NodeId id : fresh) {
    for (NodeId operand : graph_.operands(id)) ++uses[operand];
  }
  for (NodeId id : fresh) {
    if (!joinerOf(graph_[id].op)) continue;
    const NodeId first = graph_.operand(id, 0);
    if (uses[first] == 1 && joinerOf(graph_[first].op) == joinerOf(graph_[id].op) &&
        std::ranges::binary_search(fresh, first))
      links_.insert(first);
  }
  return balance_(root);
}

NodeId Expansion::writtenOut(NodeId id) {
  const Op op = graph_[id].op;
  if (graph::isLoop(op)) return unrolled(id);
  if ((op != Op::At && op != Op::Length) || graph_[graph_.operand(id, 0)].op != Op::Array) return id;
  const NodeId list = graph_.operand(id, 0);
  const auto length = static_cast<double>(graph_.operands(list).size());
  if (op == Op::Length) return builder_.constant(length);
  const double position = builder_.known(graph_.operand(id, 1)).value_or(-1);
  return position >= 0 && position < length ? graph_.operand(list, static_cast<std::size_t>(position)) : id;
}

NodeId Expansion::unrolled(NodeId loop) {
  const Op op = graph_[loop].op;
  const graph::Body body = graph_.body(loop);
  const double length = builder_.known(graph_.operand(loop, 0)).value_or(0);
  const double nodes = length * static_cast<double>(body.steps.size());
  const auto isListOfUnknowns = [this](NodeId id) { return !graph::givesNumber(graph_[id].op) && varies_(id); };
  if (length < 1 || nodes > nodesLeft_ || !graph_[loop].closed() || op == Op::Flatten ||
      (op == Op::Collect && builder_.known(body.outputs[1]) != 1) ||
      std::ranges::none_of(graph_.captures(loop), isListOfUnknowns))
    return loop;
  nodesLeft_ -= nodes;
  std::vector<NodeId> elements(static_cast<std::size_t>(length));
  for (std::size_t i = 0; i < elements.size(); ++i)
    elements[i] = unroll_(bindTo(builder_, body.outputs[0], body.binder, builder_.constant(static_cast<double>(i))));
  return op == Op::Collect ? builder_.array(elements) : tree(graph::definitionOf(op).combines, elements);
}

NodeId Expansion::balanced(NodeId original, NodeId copy) {
  const std::optional<Op> joiner = joinerOf(graph_[original].op);
  if (!joiner || links_.contains(original)) return copy;
  std::vector<NodeId> chain{original};
  while (links_.contains(graph_.operand(chain.back(), 0)) &&
         joinerOf(graph_[graph_.operand(chain.back(), 0)].op) == joiner)
    chain.push_back(graph_.operand(chain.back(), 0));
  if (chain.size() < shortestBalanced) return copy;
  const auto side = [this](NodeId id, std::size_t position) {
    const NodeId operand = graph_.operand(id, position);
    return balance_.copyOf(operand).value_or(operand);
  };
  std::vector<NodeId> terms{side(chain.back(), 0)};
  terms.reserve(chain.size() + 1);
  for (auto link = chain.rbegin(); link != chain.rend(); ++link)
    terms.push_back(graph_[*link].op == Op::Subtract ? builder_.make(Op::Negate, {side(*link, 1)}) : side(*link, 1));
  return tree(*joiner, terms);
}

NodeId Expansion::tree(Op op, std::span<const NodeId> terms) {
  if (terms.size() == 1) return terms.front();
  const NodeId left = tree(op, terms.first(terms.size() / 2));
  return builder_.make(op, {left, tree(op, terms.subspan(terms.size() / 2))});
}

}  // namespace camc::plan
