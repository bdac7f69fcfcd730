#include "compiler/model/graph/evaluator.h"

#include <array>
#include <cmath>
#include <utility>

#include "compiler/model/graph/operations.h"
#include "compiler/model/graph/traversal.h"

namespace camc::graph {

Evaluator::Evaluator(const Graph& graph, std::vector<double> variables, RunSettings settings)
    : graph_(graph), variables_(std::move(variables)), workspace_(settings) {}

void Evaluator::assume(NodeId id, Slot value) {
  slots_.resize(graph_.size());
  known_.resize(graph_.size());
  slots_[id] = value;
  known_[id] = true;
}

Slot Evaluator::value(NodeId id) {
  slots_.resize(graph_.size());
  known_.resize(graph_.size());
  // A Call's operands are wanted even if its record is assumed, since a trace may enter its body.
  auto missing = [this](NodeId node) {
    return !graph_[node].has(Folded) && (!known_[node] || graph_[node].op == Op::Call);
  };
  for (NodeId step : reachable(graph_, std::array{id}, missing, Bodies::Skip)) {
    if (!known_[step]) assume(step, compute(step));
  }
  return slot(id);
}

void Evaluator::runBody(const Body& body, const double* inputs) {
  const double* outerInputs = std::exchange(inputs_, inputs);
  for (NodeId step : body.steps) slots_[step] = compute(step);
  inputs_ = outerInputs;
}

void Evaluator::runBodyOf(NodeId call, const double* in, double* out) {
  slots_.resize(graph_.size());
  const Body& body = graph_.body(call);
  std::size_t mark = workspace_.mark();
  runBody(body, in);
  for (NodeId output : body.outputs) *out++ = slot(output).number;
  workspace_.release(mark);
}

Slot Evaluator::compute(NodeId id) {
  const Node& node = graph_[id];
  std::span<const NodeId> operands = graph_.operands(id);
  auto number = [&](std::size_t i) { return i < operands.size() ? slot(operands[i]).number : 0; };
  switch (familyOf(node.op)) {
    case Family::Identity:
    case Family::Function:
    case Family::Comparison:
    case Family::And:
    case Family::Or:
    case Family::Not:
    case Family::Defined:
    case Family::Select:
    case Family::Ensure: return {apply(node.op, number(0), number(1), number(2))};
    case Family::Constant: return {node.value};
    case Family::Variable: return {variables_.at(node.index)};
    case Family::Bound: return {inputs_[node.detail]};
    case Family::Data: {
      const std::vector<double>& numbers = *graph_.data[node.index];
      List& list = workspace_.allocate().list;
      list = {numbers.data(), static_cast<double>(numbers.size())};
      return {.list = &list};
    }
    case Family::Array: {
      Workspace::Block& block = workspace_.allocate();
      for (std::size_t i = 0; i < operands.size(); ++i) block.numbers.push_back(number(i));
      block.publish();
      return {.list = &block.list};
    }
    case Family::Length: return {slot(operands[0]).list->length};
    case Family::At: return {elementAt(*slot(operands[0]).list, number(1))};
    case Family::Locate: return {locate(*slot(operands[0]).list, number(1))};
    case Family::Call: return call(id);
    case Family::Pick:
    case Family::PickList: return slot(operands[0]).record[1 + node.index];
    case Family::Reduction:
    case Family::Collect:
    case Family::Flatten: return loop(id);
  }
  return {fault};
}

Slot Evaluator::loop(NodeId id) {
  Op op = graph_[id].op;
  const Body& body = graph_.body(id);
  double length = slot(graph_.operand(id, 0)).number;
  bool valid = length >= 0 && length <= maxListLength;
  Workspace::Block* made = allocates(op) ? &workspace_.allocateList(valid ? 0 : fault) : nullptr;
  const OpDefinition& reduction = definitionOf(op);
  if (std::isinf(reduction.start) && length < 1) return {fault};  // an empty list has no extreme
  double total = reduction.start;
  for (std::size_t i = 0; valid && i < static_cast<std::size_t>(length); ++i) {
    std::size_t mark = workspace_.mark();
    auto position = static_cast<double>(i);
    runBody(body, &position);
    Slot next = slot(body.outputs[0]);
    if (op == Op::Flatten) {
      append(*made, *next.list);
    } else if (op == Op::Collect) {
      double keep = slot(body.outputs[1]).number;
      if (keep != 0) append(*made, {&next.number, keep});
    } else {
      // As in compiled code, only the finished total is tested for an overflow.
      bool faulty = std::isnan(total) || std::isnan(next.number);
      total = faulty ? fault : definitionOf(reduction.combines).value(total, next.number);
    }
    workspace_.release(mark);
  }
  if (made != nullptr) return {.list = &made->list};
  return {!valid || (std::isinf(total) && !graph_[id].has(MayBeInfinite)) ? fault : total};
}

Slot Evaluator::call(NodeId id) {
  std::vector<Slot> arguments;
  for (NodeId argument : graph_.arguments(id)) arguments.push_back(slot(argument));
  BodyRunner runner;
  if (graph_[id].body != noBody) {
    runner.cost = static_cast<double>(graph_.body(id).steps.size());
    runner.run = [this, id](const double* in, double* out, Workspace&) { runBodyOf(id, in, out); };
  }
  return {.record = perform(*graph_.procedures[graph_[id].index], arguments, runner, workspace_)};
}

}  // namespace camc::graph
