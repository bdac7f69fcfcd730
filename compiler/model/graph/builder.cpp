#include "compiler/model/graph/builder.h"

#include <algorithm>
#include <cmath>

#include "compiler/model/graph/operations.h"
#include "compiler/model/graph/traversal.h"

namespace camc::graph {
namespace {

// A longer loop is left to compiled code, which then repays the time to compile it.
constexpr double mostStepsToFold = 2e5;
constexpr unsigned notConstant = OnUnknown | OnParameter | OnRandom | OnState | Costly;

template <typename T>
void appendBytes(std::string& key, const T& value) {
  key.append(reinterpret_cast<const char*>(&value), sizeof value);
}

// Nodes with the same identity have the same value, so a simplified graph keeps only the first.
std::string identityOf(const Node& node, std::span<const NodeId> operands) {
  std::string key(1, static_cast<char>(node.op));
  if (node.op == Op::Constant) appendBytes(key, node.value);
  if (node.op != Op::Constant && node.op != Op::Ensure) appendBytes(key, node.index);
  if (node.op == Op::Bound) appendBytes(key, node.detail);
  if (node.body != noBody) appendBytes(key, node.body);
  for (NodeId operand : operands) appendBytes(key, operand);
  return key;
}

}  // namespace

NodeId Builder::constant(double value) {
  Node node = blank(Op::Constant);
  node.value = value;
  return add(node, {});
}

NodeId Builder::make(Op op, std::initializer_list<NodeId> operands, std::uint32_t index) {
  return add(blank(op, index), operands);
}

NodeId Builder::data(Numbers numbers) {
  graph_.data.push_back(std::move(numbers));
  return make(Op::Data, {}, static_cast<std::uint32_t>(graph_.data.size() - 1));
}

NodeId Builder::bound(Binder binder, std::uint32_t input) {
  Node node = blank(Op::Bound, binder);
  node.detail = input;
  return add(node, {});
}

NodeId Builder::loop(Op op, NodeId length, Binder binder, std::vector<NodeId> outputs) {
  return bind(blank(op), {length}, binder, std::move(outputs));
}

NodeId Builder::call(Procedure procedure, std::vector<NodeId> arguments) {
  return call(std::move(procedure), std::move(arguments), 0, {});
}

NodeId Builder::call(Procedure procedure, std::vector<NodeId> arguments, Binder binder, std::vector<NodeId> outputs) {
  Node node = blank(Op::Call, static_cast<std::uint32_t>(graph_.procedures.size()));
  graph_.procedures.push_back(std::make_shared<Procedure>(std::move(procedure)));
  return outputs.empty() ? add(node, arguments) : bind(node, std::move(arguments), binder, std::move(outputs));
}

NodeId Builder::rebuild(const Graph& from, NodeId id, std::vector<NodeId> arguments, std::vector<NodeId> outputs) {
  const Node& old = from[id];
  Node node{.op = old.op,
            .index = old.index,
            .detail = old.detail,
            .unit = old.unit,
            .value = old.value,
            .origin = old.origin};
  if (old.body == noBody) return add(node, arguments);
  return bind(node, std::move(arguments), from.body(id).binder, std::move(outputs));
}

NodeId Builder::bind(Node node, std::vector<NodeId> arguments, Binder binder, std::vector<NodeId> outputs) {
  if (style_ == Style::Simplified && node.op == Op::Collect) {
    if (std::optional<NodeId> list = copiedList(arguments[0], binder, outputs)) return *list;
  }
  Body body{
      .binder = binder, .argumentCount = static_cast<std::uint32_t>(arguments.size()), .outputs = std::move(outputs)};
  body.steps = reachable(graph_, body.outputs, [&](NodeId id) { return graph_.dependsOn(id, binder); }, Bodies::Skip);
  std::vector<NodeId> captures = frontier(graph_, body.outputs, body.steps);
  arguments.insert(arguments.end(), captures.begin(), captures.end());
  node.body = static_cast<std::uint32_t>(graph_.bodies_.size());
  graph_.bodies_.push_back(std::make_shared<Body>(std::move(body)));
  return add(node, arguments);
}

std::optional<double> Builder::known(NodeId id) const {
  const Node& node = graph_[id];
  return node.has(Folded) && !std::isnan(node.value) ? std::optional(node.value) : std::nullopt;
}

std::optional<std::span<const double>> Builder::knownList(NodeId id) {
  if (!graph_[id].closed() || graph_[id].has(notConstant)) return std::nullopt;
  const List& list = *folder_.value(id).list;
  bool faulty = std::isnan(list.length) || std::ranges::any_of(list.view(), [](double x) { return std::isnan(x); });
  return faulty ? std::nullopt : std::optional(list.view());
}

double Builder::stepsToRun(const Node& node, std::span<const NodeId> operands) const {
  if (node.op == Op::Call) return HUGE_VAL;
  if (!isLoop(node.op)) return 1;
  double each = 1;
  for (NodeId step : graph_.bodies_[node.body]->steps) each += stepsToRun(graph_[step], graph_.operands(step));
  return graph_[operands[0]].has(Folded) ? graph_[operands[0]].value * each : HUGE_VAL;
}

void Builder::inherit(Node& node, std::span<const NodeId> operands) {
  unsigned flags = stepsToRun(node, operands) > mostStepsToFold ? Costly : 0;
  for (NodeId id : operands) {
    const Node& operand = graph_[id];
    flags |= operand.flags;
    if (operand.binders == node.binders || operand.closed()) continue;
    std::vector<Binder> members = graph_.binderSets_[node.binders];
    members.insert(members.end(), graph_.binderSets_[operand.binders].begin(),
                   graph_.binderSets_[operand.binders].end());
    node.binders = graph_.binderSet(std::move(members));
  }
  flags |= definitionOf(node.op).flags;
  if (node.op == Op::Constant && std::isinf(node.value)) flags |= MayBeInfinite;
  if (node.op == Op::Hold) flags &= ~node.index;
  if (node.op == Op::Bound) node.binders = graph_.binderSet({node.index});
  if (givesTruth(node.op)) flags &= ~unsigned{MayBeInfinite};
  node.flags = static_cast<std::uint8_t>(flags & ~unsigned{Folded});
}

NodeId Builder::add(Node node, std::span<const NodeId> operands) {
  if (graph_.size() >= maxNodes || graph_.operands_.size() >= 8 * maxNodes) throw GraphTooLarge(origin.site);
  bool simplified = style_ == Style::Simplified;
  std::string key;
  if (simplified) {
    if (std::optional<NodeId> simpler = simplify(node, operands)) return *simpler;
    key = identityOf(node, operands);
    if (auto same = interned_.find(key); same != interned_.end()) return same->second;
  }
  inherit(node, operands);
  bool folds = givesNumber(node.op) && node.closed() && !node.has(notConstant);
  bool plain = folds && isArithmetic(node.op) &&
               std::ranges::all_of(operands, [&](NodeId id) { return graph_[id].has(Folded); });
  if (plain) {
    auto operand = [&](std::size_t i) { return i < operands.size() ? graph_[operands[i]].value : 0; };
    node.value = apply(node.op, operand(0), operand(1), operand(2));
    if (simplified) return constant(node.value);
  }
  auto id = static_cast<NodeId>(graph_.size());
  node.firstOperand = static_cast<std::uint32_t>(graph_.operands_.size());
  node.operandCount = static_cast<std::uint32_t>(operands.size());
  graph_.operands_.insert(graph_.operands_.end(), operands.begin(), operands.end());
  graph_.nodes_.push_back(node);
  if (folds) {
    if (!plain && node.op != Op::Constant) graph_.nodes_[id].value = folder_.number(id);
    graph_.nodes_[id].flags |= Folded;
    if (simplified && node.op != Op::Constant) id = constant(graph_[id].value);
  }
  if (simplified) interned_.emplace(std::move(key), id);
  return id;
}

}  // namespace camc::graph
