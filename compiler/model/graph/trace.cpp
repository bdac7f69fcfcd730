// The evaluator's search for the cause of a NaN: from the value, down through whichever operand is to blame.
#include <algorithm>
#include <cmath>

#include "compiler/model/graph/conditions.h"
#include "compiler/model/graph/evaluator.h"
#include "compiler/model/graph/traversal.h"

namespace camc::graph {

bool Evaluator::isFaulty(NodeId id) const {
  Op op = graph_[id].op;
  if (givesNumber(op)) return std::isnan(slot(id).number);
  if (op == Op::Call) return true;
  const List& list = *slot(id).list;
  return std::isnan(list.length) || std::ranges::any_of(list.view(), [](double number) { return std::isnan(number); });
}

std::optional<NodeId> Evaluator::blameIteration(NodeId loop, Cause& cause) {
  const Body& body = graph_.body(loop);
  double length = std::min(slot(graph_.operand(loop, 0)).number, maxListLength);
  for (std::size_t i = 0; static_cast<double>(i) < length; ++i) {
    std::size_t mark = workspace_.mark();
    auto position = static_cast<double>(i);
    runBody(body, &position);
    bool dropped = graph_[loop].op == Op::Collect && slot(body.outputs[1]).number == 0;
    for (auto output = body.outputs.rbegin(); !dropped && output != body.outputs.rend(); ++output) {
      if (!isFaulty(*output)) continue;
      cause.within.emplace_back(loop, position);
      return *output;
    }
    workspace_.release(mark);
  }
  return std::nullopt;
}

std::optional<NodeId> Evaluator::blameBody(NodeId call, Cause& cause) {
  const Outcome& outcome = *slot(call).record->outcome;
  if (!outcome.faultyInputs.empty()) {
    const Body& body = graph_.body(call);
    runBody(body, outcome.faultyInputs.data());
    for (NodeId output : body.outputs) {
      if (!isFaulty(output)) continue;
      cause.within.emplace_back(call, outcome.faultyInputs.front());
      return output;
    }
  }
  cause.fault = outcome.fault;
  if (!outcome.faultyInputs.empty() && !outcome.estimate) cause.within.emplace_back(call, outcome.faultyInputs.front());
  return std::nullopt;
}

std::optional<NodeId> Evaluator::blame(NodeId id, Cause& cause) {
  Op op = graph_[id].op;
  // Folding may have skipped the lists that this node was computed from.
  for (NodeId operand : graph_.operands(id)) {
    if (graph_[operand].closed()) value(operand);
  }
  if (op == Op::At) {
    NodeId list = graph_.operand(id, 0);
    NodeId position = graph_.operand(id, 1);
    if (isFaulty(position)) return position;
    if (graph_[list].op == Op::Array && slot(position).number < slot(list).list->length && slot(position).number >= 0) {
      return graph_.operand(list, static_cast<std::size_t>(slot(position).number));
    }
  }
  for (NodeId operand : op == Op::Array ? graph_.operands(id) : strictOperands(graph_, id)) {
    if (op == Op::Ensure && slot(graph_.operand(id, 0)).number == 0) break;
    if (isFaulty(operand)) return operand;
  }
  if (op == Op::Select) return graph_.operand(id, slot(graph_.operand(id, 0)).number != 0 ? 1 : 2);
  if (op == Op::And || op == Op::Or) return graph_.operand(id, 1);
  if (isLoop(op)) return blameIteration(id, cause);
  if (op == Op::Call) return blameBody(id, cause);
  return std::nullopt;
}

void Evaluator::findFalseComparison(NodeId condition, Cause& cause) {
  NodeId id = graph_.skipIdentities(condition);
  if (std::vector<NodeId> lists = evidenceOf(graph_, id); !lists.empty()) {
    for (NodeId list : lists) {
      std::span<const double> numbers = (graph_[list].closed() ? value(list) : slot(list)).list->view();
      cause.evidence.emplace_back(numbers.begin(), numbers.end());
    }
  } else if (graph_[id].op == Op::And) {
    findFalseComparison(graph_.operand(id, slot(graph_.operand(id, 0)).number == 0 ? 0 : 1), cause);
  } else if (graph_[id].op == Op::Product) {
    for (NodeId operand : graph_.operands(id)) {
      if (graph_[operand].closed()) value(operand);
    }
    const Body& body = graph_.body(id);
    for (std::size_t i = 0; static_cast<double>(i) < slot(graph_.operand(id, 0)).number; ++i) {
      auto position = static_cast<double>(i);
      runBody(body, &position);
      if (slot(body.outputs[0]).number != 0) continue;
      cause.within.emplace_back(id, position);
      findFalseComparison(body.outputs[0], cause);
      return;
    }
  } else {
    findReads(id, cause);
    if (!isComparison(graph_[id].op)) return;
    cause.comparison = id;
    cause.operands = {slot(graph_.operand(id, 0)).number, slot(graph_.operand(id, 1)).number};
  }
}

void Evaluator::findReads(NodeId id, Cause& cause) {
  constexpr std::size_t mostVisited = 24;
  std::vector<NodeId> near{id};
  for (std::size_t next = 0; next < std::min(near.size(), mostVisited); ++next) {
    NodeId node = near[next];
    std::span<const NodeId> operands = graph_.arguments(node);
    if (graph_[node].op == Op::At && graph_[operands[0]].op == Op::Data) {
      double position = graph_[operands[1]].closed() ? number(operands[1]) : slot(operands[1]).number;
      if (position >= 0) cause.reads.emplace_back(graph_[operands[0]].index, position);
    } else if (graph_[node].op == Op::Ensure) {
      near.push_back(operands[1]);
    } else {
      near.insert(near.end(), operands.begin(), operands.end());
    }
  }
}

Cause Evaluator::follow(NodeId id, Cause cause) {
  for (std::optional<NodeId> next = id; next; next = blame(id, cause)) {
    id = *next;
    if (graph_[id].op == Op::Named) cause.named = id;
    if (graph_[id].origin.site.known()) cause.site = graph_[id].origin.site;
  }
  cause.node = id;
  if (graph_[id].op == Op::Ensure) {
    findFalseComparison(graph_.operand(id, 0), cause);
  } else {
    findReads(id, cause);
    for (NodeId operand : graph_.arguments(id)) {
      if (givesNumber(graph_[operand].op)) cause.operands.push_back(slot(operand).number);
    }
  }
  return cause;
}

Cause Evaluator::trace(NodeId id) {
  value(id);
  return follow(id, {});
}

Cause Evaluator::traceBody(NodeId call) {
  value(call);
  Cause cause;
  std::optional<NodeId> output = blameBody(call, cause);
  return output ? follow(*output, cause) : cause;
}

Cause Evaluator::explainFalse(NodeId condition) {
  value(condition);
  Cause cause{.node = condition};
  findFalseComparison(condition, cause);
  return cause;
}

}  // namespace camc::graph
