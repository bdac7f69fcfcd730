// The emitter's lists, loops and calls.
#include <llvm/IR/MDBuilder.h>

#include <cmath>

#include "compiler/solve/codegen/emitter.h"
#include "compiler/solve/plan/staging.h"

namespace camc::codegen {
namespace {

using graph::Op;

constexpr std::size_t lengthSlot = offsetof(graph::List, length) / sizeof(graph::Slot);
const double faultInMemory = std::numeric_limits<double>::quiet_NaN();

}  // namespace

Value* Emitter::lengthOf(Value* list) { return ir.CreateLoad(ir.getDoubleTy(), slotAt(list, lengthSlot)); }

Value* Emitter::elementAt(Value* list, Value* position) {
  llvm::Type* number = ir.getDoubleTy();
  Value* length = lengthOf(list);
  Value* zero = llvm::ConstantFP::get(number, 0);
  Value* inside = ir.CreateAnd(ir.CreateFCmpOGE(position, zero), ir.CreateFCmpOLT(position, length));
  Value* address = ir.CreateGEP(number, ir.CreateLoad(ir.getPtrTy(), list), ir.CreateFPToSI(position, ir.getInt64Ty()));
  return ir.CreateLoad(number, ir.CreateSelect(inside, address, pointerTo(&faultInMemory)));
}

Value* Emitter::array(NodeId id) {
  std::span<const NodeId> elements = graph_.operands(id);
  Value* list =
      callSupport(support::newList, ir.getPtrTy(), {setting_.workspace, number(static_cast<double>(elements.size()))});
  Value* data = ir.CreateLoad(ir.getPtrTy(), list);
  for (std::size_t i = 0; i < elements.size(); ++i) store(elements[i], data, i);
  return list;
}

// For a Collect, `total` adds up the filter's ones and zeros: that is the list's length, or a fault if the filter has
// one.
void Emitter::accumulate(NodeId id, Value* total, Value* list, Value* kept) {
  Op op = graph_[id].op;
  const std::vector<NodeId>& outputs = graph_.body(id).outputs;
  Value* next = clean(outputs[0]);
  if (op == Op::Flatten) {
    callSupport(support::append, ir.getVoidTy(), {list, next});
    return;
  }
  Value* before = ir.CreateLoad(numberType_, total);
  if (op == Op::Collect) {
    Value* place = ir.CreateLoad(ir.getInt64Ty(), kept);
    ir.CreateStore(next, ir.CreateGEP(numberType_, ir.CreateLoad(ir.getPtrTy(), list), place));
    ir.CreateStore(ir.CreateAdd(place, ir.CreateZExt(truthOf(outputs[1]).truth, ir.getInt64Ty())), kept);
    ir.CreateStore(ir.CreateFAdd(before, clean(outputs[1])), total);
  } else if (op == Op::Sum || op == Op::Product) {
    ir.CreateStore(op == Op::Sum ? ir.CreateFAdd(before, next) : ir.CreateFMul(before, next), total);
  } else {
    // A new extreme is rare, so with a branch no element waits for the one before it.
    llvm::BasicBlock* beyond = newBlock();
    llvm::BasicBlock* after = newBlock();
    ir.CreateCondBr(op == Op::Least ? ir.CreateFCmpOLE(before, next) : ir.CreateFCmpOGE(before, next), after, beyond,
                    llvm::MDBuilder(ir.getContext()).createLikelyBranchWeights());
    ir.SetInsertPoint(beyond);
    ir.CreateStore(choose(ir.CreateFCmpUNO(before, before), before, next), total);
    ir.CreateBr(after);
    ir.SetInsertPoint(after);
  }
}

Emitter::Emitted Emitter::loop(NodeId id) {
  Op op = graph_[id].op;
  const graph::Body& body = graph_.body(id);
  bool extreme = op == Op::Least || op == Op::Greatest;
  Value* workspace = setting_.workspace;
  Value* length = clean(graph_.operand(id, 0));
  Value* count = callSupport(support::beginLoop, ir.getInt64Ty(),
                             {workspace, length, number(plan::costOf(graph_, body.steps) + 2)});
  Value* valid = ir.CreateICmpSGE(count, ir.getInt64(extreme ? 1 : 0));
  Value* list = nullptr;
  Value* kept = nullptr;
  if (graph::allocates(op)) {
    list = callSupport(support::newList, ir.getPtrTy(),
                       {workspace, op == Op::Collect ? length : choose(valid, number(0), fault())});
    kept = local(ir.getInt64Ty());
    ir.CreateStore(ir.getInt64(0), kept);
  }
  Value* total = local(numberType_);
  ir.CreateStore(choose(valid, number(graph::definitionOf(op).start), fault()), total);

  bool makesLists = std::ranges::any_of(body.steps, [this](NodeId step) { return graph::allocates(graph_[step].op); });
  Value* mark = makesLists ? callSupport(support::mark, ir.getInt64Ty(), {workspace}) : nullptr;
  repeat(count, 1, [&](Value* position) {
    Value* asNumber = ir.CreateSIToFP(position, numberType_);
    auto outerInput = std::exchange(input, [asNumber](std::uint32_t) { return asNumber; });
    emitAll(body.steps);
    input = std::move(outerInput);
    accumulate(id, total, list, kept);
    if (makesLists) callSupport(support::release, ir.getVoidTy(), {workspace, mark});
  });
  Value* result = ir.CreateLoad(numberType_, total);
  if (op == Op::Collect) ir.CreateStore(result, slotAt(list, lengthSlot));
  return list != nullptr ? Emitted{list, true} : Emitted{result, extreme || graph_[id].has(graph::MayBeInfinite)};
}

Value* Emitter::call(NodeId id) {
  std::span<const NodeId> operands = graph_.operands(id);
  Value* slots = local(ir.getDoubleTy(), operands.size() + 1);
  for (std::size_t i = 0; i < operands.size(); ++i) {
    if (i < graph_.arguments(id).size() || graph_[operands[i]].op != Op::Constant) store(operands[i], slots, i);
  }
  return callSupport(support::call, ir.getPtrTy(), {pointerTo(setting_.siteOf(id)), slots, setting_.workspace});
}

}  // namespace camc::codegen
