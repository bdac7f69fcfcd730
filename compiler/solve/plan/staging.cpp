#include "compiler/solve/plan/staging.h"

#include <algorithm>

#include "compiler/model/graph/traversal.h"

namespace camc::plan {
namespace {

using graph::Op;

// Typical costs, in additions. They only have to tell cheap work from costly work.
constexpr double libraryCallCost = 20;
constexpr double loopTurnCost = 2;
constexpr double kernelCallCost = 5000;
constexpr double runsPerSimulation = 5000;
constexpr double runsPerRangeSearch = 200;

bool isVariable(const graph::Node& node) { return graph::familyOf(node.op) == graph::Family::Variable; }

bool callsLibrary(Op op) {
  return graph::familyOf(op) == graph::Family::Function &&
         graph::definitionOf(op).code.instruction == graph::Instruction::CallValue;
}

double costOfStep(const graph::Graph& graph, NodeId id) {
  const graph::Node& node = graph[id];
  double body = node.body == graph::noBody ? 0 : costOf(graph, graph.body(id).steps) + loopTurnCost;
  if (graph::isLoop(node.op)) {
    const graph::Node& length = graph[graph.operand(id, 0)];
    return body * (length.has(graph::Folded) && length.value > 1 ? length.value : 1);
  }
  if (node.op != Op::Call) return callsLibrary(node.op) ? libraryCallCost : 1;
  const graph::Procedure& procedure = *graph.procedures[node.index];
  if (procedure.samplesBody()) return std::max(graph::leastSamplingCost, body * static_cast<double>(procedure.samples));
  if (procedure.onMesh) return graph::meshCost;
  if (procedure.statesError()) return runsPerSimulation * (body + graph::bodyRunCost);
  if (procedure.kind == graph::ProcedureKind::Root) return graph::runsPerRoot * (body + graph::bodyRunCost);
  return procedure.kind == graph::ProcedureKind::Kernel ? kernelCallCost
                                                        : runsPerRangeSearch * (body + graph::bodyRunCost);
}

}  // namespace

double costOf(const graph::Graph& graph, std::span<const NodeId> steps) {
  double cost = 0;
  for (NodeId step : steps) cost += costOfStep(graph, step);
  return cost;
}

Staging::Staging(Plan& plan, std::vector<Level> variableLevels, Level levelCount)
    : plan_(plan), variableLevels_(std::move(variableLevels)), kept_(levelCount) {
  plan_.store.resize(variableLevels_.size());
}

Level Staging::levelOf(NodeId id) {
  const graph::Graph& graph = plan_.graph;
  for (auto next = static_cast<NodeId>(levels_.size()); next <= id; ++next) {
    Level level = isVariable(graph[next]) ? variableLevels_[graph[next].index] : 0;
    for (NodeId operand : graph.operands(next)) level = std::max(level, levels_[operand]);
    levels_.push_back(level);
  }
  return levels_[id];
}

void Staging::giveSlot(NodeId id) {
  plan_.slots.resize(plan_.graph.size(), noSlot);
  if (plan_.slots[id] != noSlot) return;
  const graph::Node& node = plan_.graph[id];
  plan_.slots[id] = isVariable(node) ? node.index : static_cast<SlotId>(plan_.store.size());
  if (!isVariable(node)) plan_.store.push_back({node.op == Op::Constant ? node.value : 0});
}

void Staging::keep(NodeId id) {
  giveSlot(id);
  if (plan_.graph[id].op != Op::Constant && !isVariable(plan_.graph[id])) kept_[levelOf(id)].push_back(id);
}

RoutineId Staging::addRoutine(std::span<const NodeId> outputs, Level level) {
  const graph::Graph& graph = plan_.graph;
  auto isStep = [&](NodeId id) {
    return levelOf(id) == level && graph[id].op != Op::Constant && !isVariable(graph[id]);
  };
  std::vector<NodeId> writes;
  for (NodeId output : outputs) {
    giveSlot(output);
    if (isStep(output)) {
      writes.push_back(output);
    } else {
      keep(output);
    }
  }
  std::ranges::sort(writes);
  writes.erase(std::unique(writes.begin(), writes.end()), writes.end());
  std::vector<NodeId> steps = graph::reachable(graph, writes, isStep, graph::Bodies::Skip);
  return addRoutine(std::move(steps), std::move(writes));
}

RoutineId Staging::addRoutine(std::vector<NodeId> steps, std::vector<NodeId> writes) {
  const graph::Graph& graph = plan_.graph;
  for (NodeId written : writes) giveSlot(written);
  Routine routine{.reads = {}, .steps = std::move(steps), .writes = std::move(writes)};
  routine.reads = graph::frontier(graph, routine.writes, routine.steps);
  std::erase_if(routine.reads, [&](NodeId id) { return graph[id].op == Op::Constant; });
  for (NodeId read : routine.reads) keep(read);
  routine.cost = costOf(graph, routine.steps);
  plan_.routines.push_back(std::move(routine));
  return static_cast<RoutineId>(plan_.routines.size() - 1);
}

std::vector<RoutineId> Staging::addStages() {
  std::vector<RoutineId> stages(kept_.size());
  for (auto level = static_cast<Level>(kept_.size()); level-- > 0;) stages[level] = addStage(level);
  return stages;
}

}  // namespace camc::plan
