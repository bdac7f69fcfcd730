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

Value* Emitter::elementAt(Value* list, Value* position) {
  llvm::Type* number = ir.getDoubleTy();
  Value* length = ir.CreateLoad(number, slotAt(list, lengthSlot));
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

// For a Collect, `total` sums the `keep`s, which makes the list's length a fault if one of them is.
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
  double start = op == Op::Product ? 1 : op == Op::Least ? HUGE_VAL : op == Op::Greatest ? -HUGE_VAL : 0;
  ir.CreateStore(choose(valid, number(start), fault()), total);

  bool litters = std::ranges::any_of(body.steps, [this](NodeId step) { return graph::allocates(graph_[step].op); });
  Value* mark = litters ? callSupport(support::mark, ir.getInt64Ty(), {workspace}) : nullptr;
  repeat(count, 1, [&](Value* position) {
    Value* asNumber = ir.CreateSIToFP(position, numberType_);
    auto outerInput = std::exchange(input, [asNumber](std::uint32_t) { return asNumber; });
    emitAll(body.steps);
    input = std::move(outerInput);
    accumulate(id, total, list, kept);
    if (litters) callSupport(support::release, ir.getVoidTy(), {workspace, mark});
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

Emitter::Emitted Emitter::structure(NodeId id) {
  const graph::Node& node = graph_[id];
  auto operand = [&](std::size_t i) { return clean(graph_.operand(id, i)); };
  switch (node.op) {
    case Op::Bound: return {input(node.detail), true};
    case Op::Data: return {pointerTo(setting_.dataOf(node.index)), true};
    case Op::Array: return {array(id), true};
    case Op::Length: return {ir.CreateLoad(numberType_, slotAt(operand(0), lengthSlot)), true};
    case Op::At: return {eachLane(operand(1), [&](Value* position) { return elementAt(operand(0), position); }), true};
    case Op::Locate:
      return {eachLane(operand(1),
                       [&](Value* x) { return callSupport(support::locate, ir.getDoubleTy(), {operand(0), x}); }),
              true};
    case Op::Call: return {call(id), true};
    case Op::Pick: return {ir.CreateLoad(numberType_, slotAt(operand(0), 1 + node.index)), true};
    case Op::PickList: return {ir.CreateLoad(ir.getPtrTy(), slotAt(operand(0), 1 + node.index)), true};
    default: return loop(id);
  }
}

}  // namespace camc::codegen
