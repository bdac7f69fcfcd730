// The emitter's `root` on many lanes. Its body becomes a function of its own, which the searches of all lanes share.
#include <llvm/IR/Module.h>

#include "compiler/solve/codegen/emitter.h"

namespace camc::codegen {

bool Emitter::fitsLanesUnproved(const graph::Graph& graph, std::span<const NodeId> steps) {
  return std::ranges::all_of(steps, [&](NodeId id) {
    if (graph[id].op != graph::Op::Call) return graph[id].op == graph::Op::Pick || fitsLanes(graph, {&id, 1});
    return graph.procedures[graph[id].index]->kind == graph::ProcedureKind::Root &&
           fitsLanesUnproved(graph, graph.body(id).steps);
  });
}

// Of the type quadrature::ResidualsOnLanes.
llvm::Function* Emitter::bodyOnLanes(NodeId id) {
  llvm::Function* function = llvm::Function::Create(
      llvm::FunctionType::get(ir.getVoidTy(), {ir.getPtrTy(), ir.getPtrTy(), ir.getPtrTy()}, false),
      llvm::Function::InternalLinkage, "root", function_->getParent());
  Emitter inner(graph_, function, setting_);
  const std::span<const NodeId> captures = graph_.captures(id);
  for (std::size_t i = 0; i < captures.size(); ++i) {
    const graph::Op op = graph_[captures[i]].op;
    if (graph::givesNumber(op) && op != graph::Op::Constant) {
      inner.define(captures[i], inner.loadLanes(function->getArg(0), ir.getInt64(i * setting_.lanes)));
    } else {
      inner.load(captures[i], function->getArg(0), i * setting_.lanes);
    }
  }
  inner.input = [&](std::uint32_t) { return inner.loadLanes(function->getArg(1), ir.getInt64(0)); };
  const graph::Body& body = graph_.body(id);
  inner.emitAll(body.steps);
  for (std::size_t i = 0; i < body.outputs.size(); ++i)
    inner.storeLanes(inner.clean(body.outputs[i]), function->getArg(2), ir.getInt64(i * setting_.lanes));
  inner.ir.CreateRetVoid();
  return function;
}

// The roots themselves, in place of a record.
Value* Emitter::rootsOnLanes(NodeId id) {
  const std::span<const NodeId> operands = graph_.operands(id);
  Value* slots = local(ir.getDoubleTy(), operands.size() * setting_.lanes);
  for (std::size_t i = 0; i < operands.size(); ++i)
    storeLanes(clean(operands[i]), slots, ir.getInt64(i * setting_.lanes));
  Value* roots = local(ir.getDoubleTy(), setting_.lanes);
  callSupport(support::findRoots, ir.getVoidTy(), {bodyOnLanes(id), slots, roots, ir.getInt64(setting_.lanes)});
  return loadLanes(roots, ir.getInt64(0));
}

}  // namespace camc::codegen
