#include "compiler/model/graph/evaluator.h"

#include <array>
#include <cmath>
#include <utility>

#include "compiler/model/graph/arithmetic.h"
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

Slot Evaluator::compute(NodeId id) {
  const Node& node = graph_[id];
  std::span<const NodeId> operands = graph_.operands(id);
  auto number = [&](std::size_t i) { return i < operands.size() ? slot(operands[i]).number : 0; };
  if (isArithmetic(node.op)) return {apply(node.op, number(0), number(1), number(2))};
  switch (node.op) {
    case Op::Constant: return {node.value};
    case Op::Unknown:
    case Op::Parameter: return {variables_.at(node.index)};
    case Op::Bound: return {inputs_[node.detail]};
    case Op::Data: {
      const std::vector<double>& numbers = *graph_.data[node.index];
      List& list = workspace_.allocate().list;
      list = {numbers.data(), static_cast<double>(numbers.size())};
      return {.list = &list};
    }
    case Op::Array: {
      Workspace::Block& block = workspace_.allocate();
      for (std::size_t i = 0; i < operands.size(); ++i) block.numbers.push_back(number(i));
      block.publish();
      return {.list = &block.list};
    }
    case Op::Length: return {slot(operands[0]).list->length};
    case Op::At: return {elementAt(*slot(operands[0]).list, number(1))};
    case Op::Locate: return {locate(*slot(operands[0]).list, number(1))};
    case Op::Call: return call(id);
    case Op::Pick:
    case Op::PickList: return slot(operands[0]).record[1 + node.index];
    default: return loop(id);
  }
}

Slot Evaluator::loop(NodeId id) {
  Op op = graph_[id].op;
  const Body& body = graph_.body(id);
  double length = slot(graph_.operand(id, 0)).number;
  bool valid = length >= 0 && length <= maxListLength;
  Workspace::Block* made = allocates(op) ? &workspace_.allocateList(valid ? 0 : fault) : nullptr;
  double total = op == Op::Sum ? 0 : op == Op::Product ? 1 : fault;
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
    } else if (op == Op::Sum || op == Op::Product) {
      total = op == Op::Sum ? total + next.number : total * next.number;
    } else {
      total = i == 0 ? next.number : apply(op == Op::Least ? Op::Min : Op::Max, total, next.number);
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
    runner.run = [this, &body = graph_.body(id)](const double* in, double* out, Workspace&) {
      std::size_t mark = workspace_.mark();
      runBody(body, in);
      for (NodeId output : body.outputs) *out++ = slot(output).number;
      workspace_.release(mark);
    };
  }
  return {.record = perform(*graph_.operations[graph_[id].index], arguments, runner, workspace_)};
}

}  // namespace camc::graph
