// The builder's algebra. Each rule keeps faults: `x * 0` is not 0, since x may be NaN.
#include <algorithm>
#include <cmath>

#include "compiler/model/graph/builder.h"
#include "compiler/model/graph/operations.h"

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

// The list itself, if a Collect would only copy the whole of it.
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

std::optional<NodeId> Builder::constantList(std::span<const NodeId> elements) {
  if (!std::ranges::all_of(elements, [&](NodeId id) { return std::isfinite(known(id).value_or(fault)); }))
    return std::nullopt;
  auto numbers = std::make_shared<std::vector<double>>();
  for (NodeId id : elements) numbers->push_back(graph_[id].value);
  return data(std::move(numbers));
}

std::optional<NodeId> Builder::simplifyFunction(Op op, std::span<const NodeId> operands) {
  auto isFault = [&](NodeId id) { return graph_[id].has(Folded) && std::isnan(graph_[id].value); };
  if (std::ranges::any_of(operands, isFault)) return constant(fault);
  const OpDefinition& function = definitionOf(op);
  if (function.commutes && function.neutral && known(operands[0]) == function.neutral) return operands[1];
  if (function.neutral && known(operands[1]) == function.neutral) return operands[0];
  if (op == Op::Power && known(operands[1]) && !known(operands[0]))
    return expandPower(operands[0], *known(operands[1]));
  return std::nullopt;
}

std::optional<NodeId> Builder::simplify(const Node& node, std::span<const NodeId> operands) {
  std::optional<double> first = operands.empty() ? std::nullopt : known(operands[0]);
  switch (familyOf(node.op)) {
    case Family::Identity: return operands[0];
    case Family::Function:
    case Family::Comparison: return simplifyFunction(node.op, operands);
    case Family::Select:
      if (first) return operands[*first != 0 ? 1 : 2];
      break;
    case Family::Ensure:
      if (first) return *first != 0 ? operands[1] : constant(fault);
      break;
    case Family::And:
    case Family::Or:
      if (first) return operands[(*first != 0) == (node.op == Op::And) ? 1 : 0];
      if (known(operands[1]) == (node.op == Op::And ? 1 : 0)) return operands[0];
      break;
    case Family::Array: return constantList(operands);
    case Family::Constant:
    case Family::Variable:
    case Family::Bound:
    case Family::Not:
    case Family::Defined:
    case Family::Data:
    case Family::Length:
    case Family::At:
    case Family::Locate:
    case Family::Reduction:
    case Family::Collect:
    case Family::Flatten:
    case Family::Call:
    case Family::Pick:
    case Family::PickList: break;
  }
  return std::nullopt;
}

}  // namespace camc::graph
