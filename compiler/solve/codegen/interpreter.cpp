#include "compiler/solve/codegen/interpreter.h"

#include <algorithm>

#include "compiler/model/graph/operations.h"

namespace camc::codegen {

using plan::NodeId;

bool Interpreter::canRun(const plan::Plan& plan, const plan::Routine& routine) {
  return std::ranges::all_of(routine.steps, [&](NodeId id) { return graph::isArithmetic(plan.graph[id].op); });
}

Interpreter::Interpreter(const plan::Plan& plan, const plan::Routine& routine) {
  std::unordered_map<NodeId, Register> registers(routine.reads.size() + routine.steps.size());
  auto registerOf = [&](NodeId id) {
    const auto [entry, added] = registers.try_emplace(id, static_cast<Register>(start_.size()));
    if (added) start_.push_back(plan.graph[id].value);
    return entry->second;
  };
  for (NodeId read : routine.reads) reads_.emplace_back(registerOf(read), plan.slots[read]);
  for (NodeId id : routine.steps) {
    Step step{plan.graph[id].op, registerOf(id), {}};
    const std::span<const NodeId> operands = plan.graph.operands(id);
    for (std::size_t i = 0; i < step.operands.size(); ++i)
      step.operands[i] = registerOf(operands[std::min(i, operands.size() - 1)]);
    steps_.push_back(step);
  }
  for (NodeId written : routine.writes) writes_.emplace_back(registerOf(written), plan.slots[written]);
}

void Interpreter::run(graph::Slot* store) const {
  std::vector<double> values = start_;
  for (const auto& [place, slot] : reads_) values[place] = store[slot].number;
  for (const Step& step : steps_)
    values[step.result] =
        graph::apply(step.op, values[step.operands[0]], values[step.operands[1]], values[step.operands[2]]);
  for (const auto& [place, slot] : writes_) store[slot].number = values[place];
}

}  // namespace camc::codegen
