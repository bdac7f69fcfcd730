// The builder's algebra. Each rule keeps faults: `x * 0` is not 0, since x may be NaN.
#include <algorithm>
#include <cmath>

#include "compiler/model/graph/arithmetic.h"
#include "compiler/model/graph/builder.h"

namespace camc::graph {

std::optional<NodeId> Builder::expandPower(NodeId base, double exponent) {
  constexpr double mostFactors = 12;
  if (exponent == 0.5) return make(Op::Sqrt, {base});
  if (exponent < 1 || exponent > mostFactors || exponent != std::floor(exponent)) return std::nullopt;
  if (exponent == 1) return base;
  NodeId half = *expandPower(base, std::floor(exponent / 2));
  NodeId square = make(Op::Multiply, {half, half});
  return std::fmod(exponent, 2) == 0 ? square : make(Op::Multiply, {square, base});
}

std::optional<NodeId> Builder::copiedList(NodeId length, Binder binder, std::span<const NodeId> outputs) const {
  if (graph_[outputs[0]].op != Op::At || known(outputs[1]) != 1) return std::nullopt;
  NodeId list = graph_.operand(outputs[0], 0);
  const Node& position = graph_[graph_.operand(outputs[0], 1)];
  if (position.op != Op::Bound || position.index != binder || graph_.dependsOn(list, binder)) return std::nullopt;
  bool whole = graph_[list].op == Op::Data
                   ? known(length) == static_cast<double>(graph_.data[graph_[list].index]->size())
                   : graph_[length].op == Op::Length && graph_.operand(length, 0) == list;
  return whole ? std::optional(list) : std::nullopt;
}

std::optional<NodeId> Builder::simplify(const Node& node, std::span<const NodeId> operands) {
  if (isIdentity(node.op)) return operands[0];
  auto is = [&](std::size_t i, double value) { return known(operands[i]) == value; };
  auto isFault = [&](NodeId id) { return graph_[id].has(Folded) && std::isnan(graph_[id].value); };
  if (node.op >= Op::Add && node.op <= Op::NotEqual && std::ranges::any_of(operands, isFault)) return constant(fault);
  std::optional<double> first = operands.empty() ? std::nullopt : known(operands[0]);
  switch (node.op) {
    case Op::Add:
      if (is(0, 0)) return operands[1];
      [[fallthrough]];
    case Op::Subtract:
      if (is(1, 0)) return operands[0];
      break;
    case Op::Multiply:
      if (is(0, 1)) return operands[1];
      [[fallthrough]];
    case Op::Divide:
      if (is(1, 1)) return operands[0];
      break;
    case Op::Power:
      if (std::optional<double> exponent = known(operands[1]); exponent && !first)
        return expandPower(operands[0], *exponent);
      break;
    case Op::Select:
      if (first) return operands[*first != 0 ? 1 : 2];
      break;
    case Op::Ensure:
      if (first) return *first != 0 ? operands[1] : constant(fault);
      break;
    case Op::And:
    case Op::Or:
      if (first) return operands[(*first != 0) == (node.op == Op::And) ? 1 : 0];
      if (is(1, node.op == Op::And ? 1 : 0)) return operands[0];
      break;
    case Op::Array:
      if (std::ranges::all_of(operands, [&](NodeId id) { return std::isfinite(known(id).value_or(fault)); })) {
        auto numbers = std::make_shared<std::vector<double>>();
        for (NodeId id : operands) numbers->push_back(graph_[id].value);
        return data(std::move(numbers));
      }
      break;
    default: break;
  }
  return std::nullopt;
}

}  // namespace camc::graph
