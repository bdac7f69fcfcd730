#include "compiler/solve/codegen/screen.h"

#include <cmath>
#include <set>

#include "compiler/model/graph/traversal.h"

namespace camc::codegen {

ScreenWriter::ScreenWriter(const plan::Plan& plan, const plan::Decision& decision) : plan_(plan), decision_(decision) {
  const graph::Graph& graph = plan.graph;
  const plan::Decision::Step& first = decision.steps.front();
  const std::vector<NodeId>& all = plan.routines[first.routine].steps;
  std::set<NodeId> unfit;
  for (NodeId step : all) {
    if (!Emitter::fitsLanes(graph, std::array{step}) ||
        std::ranges::any_of(graph.operands(step), [&](NodeId id) { return unfit.contains(id); }))
      unfit.insert(step);
  }
  for (const plan::Demand& demand : first.demands) {
    if (!unfit.contains(demand.holds)) conditions_.push_back(demand.holds);
  }
  std::vector<NodeId> outputs = conditions_;
  if (first.givesScore && !unfit.contains(decision.score)) outputs.push_back(score_ = decision.score);
  steps_ = graph::reachable(
      graph, outputs, [&](NodeId id) { return std::ranges::binary_search(all, id); }, graph::Bodies::Skip);
  reads_ = graph::frontier(graph, outputs, steps_);
  std::erase_if(reads_, [&](NodeId id) {
    return graph[id].op == graph::Op::Constant || std::ranges::count(decision.positions, id) > 0;
  });
}

void ScreenWriter::write(Emitter& emitter, llvm::Function* function, unsigned lanes) const {
  llvm::IRBuilder<>& ir = emitter.ir;
  Value* count = function->getArg(3);
  for (NodeId read : reads_) emitter.load(read, function->getArg(0), plan_.slots[read]);
  emitter.repeat(count, lanes, [&](Value* row) {
    for (std::size_t i = 0; i < decision_.positions.size(); ++i) {
      Value* cell = ir.CreateAdd(ir.CreateMul(count, ir.getInt64(i)), row);
      emitter.define(decision_.positions[i], emitter.loadLanes(function->getArg(1), cell));
    }
    emitter.emitAll(steps_);
    Value* score = score_ != graph::noNode ? emitter.clean(score_) : emitter.number(-HUGE_VAL);
    for (NodeId condition : conditions_) {
      score = emitter.choose(ir.CreateFCmpOEQ(emitter.clean(condition), emitter.number(1)), score,
                             emitter.number(graph::fault));
    }
    emitter.storeLanes(score, function->getArg(2), row);
  });
}

}  // namespace camc::codegen
