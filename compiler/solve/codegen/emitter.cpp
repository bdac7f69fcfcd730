#include "compiler/solve/codegen/emitter.h"

#include <cmath>
#include <stdexcept>

namespace camc::codegen {

using graph::Family;
using graph::Op;

Emitter::Emitter(const graph::Graph& graph, llvm::Function* function, Setting setting)
    : ir(llvm::BasicBlock::Create(function->getContext(), "", function)),
      graph_(graph),
      function_(function),
      setting_(std::move(setting)),
      numberType_(setting_.lanes == 1 ? ir.getDoubleTy()
                                      : llvm::FixedVectorType::get(ir.getDoubleTy(), setting_.lanes)) {}

bool Emitter::fitsLanes(const graph::Graph& graph, std::span<const NodeId> steps) {
  return std::ranges::all_of(steps, [&](NodeId id) {
    Op op = graph[id].op;
    return graph::isArithmetic(op) || op == Op::Bound || op == Op::At || op == Op::Locate;
  });
}

void Emitter::emit(NodeId id) {
  Emitted emitted = write(id);
  values_[id] = emitted;
}

Emitter::Emitted Emitter::write(NodeId id) {
  const graph::Node& node = graph_[id];
  auto operand = [&](std::size_t i) { return clean(graph_.operand(id, i)); };
  switch (graph::familyOf(node.op)) {
    case Family::Constant:
    case Family::Variable: return get(id);
    case Family::Bound: return {input(node.detail), true};
    case Family::Identity: return get(graph_.operand(id, 0));
    case Family::Function: return function(id);
    case Family::Comparison: return comparison(id);
    case Family::And:
    case Family::Or: return junction(id);
    case Family::Not: {
      Emitted a = truthOf(graph_.operand(id, 0));
      return condition(ir.CreateNot(ir.CreateOr(a.truth, a.broken)), a.broken);
    }
    case Family::Defined: {
      Value* a = operand(0);
      Value* defined = ir.CreateFCmpORD(a, a);
      return condition(defined, llvm::Constant::getNullValue(defined->getType()));
    }
    case Family::Select:
    case Family::Ensure: return selection(id);
    case Family::Data: return {pointerTo(setting_.dataOf(node.index)), true};
    case Family::Array: return {array(id), true};
    case Family::Length: return {lengthOf(operand(0)), true};
    case Family::At:
      return {eachLane(operand(1), [&](Value* position) { return elementAt(operand(0), position); }), true};
    case Family::Locate:
      return {eachLane(operand(1),
                       [&](Value* x) { return callSupport(support::locate, ir.getDoubleTy(), {operand(0), x}); }),
              true};
    case Family::Reduction:
    case Family::Collect:
    case Family::Flatten: return loop(id);
    case Family::Call: return {setting_.lanes == 1 ? call(id) : rootsOnLanes(id), true};
    case Family::Pick:
      if (setting_.lanes > 1) return {node.index == graph::valueResult ? operand(0) : number(0), true};
      return {ir.CreateLoad(numberType_, slotAt(operand(0), 1 + node.index)), true};
    case Family::PickList: return {ir.CreateLoad(ir.getPtrTy(), slotAt(operand(0), 1 + node.index)), true};
  }
  throw std::logic_error("an operation of no family");
}

void Emitter::emitAll(std::span<const NodeId> steps) {
  for (NodeId step : steps) emit(step);
}

void Emitter::load(NodeId id, Value* slots, std::size_t index) {
  if (graph_[id].op == Op::Constant) return;
  bool isNumber = graph::givesNumber(graph_[id].op);
  Value* loaded = ir.CreateLoad(isNumber ? ir.getDoubleTy() : ir.getPtrTy(), slotAt(slots, index));
  define(id, isNumber ? spread(loaded) : loaded);
}

void Emitter::store(NodeId id, Value* slots, std::size_t index) { ir.CreateStore(clean(id), slotAt(slots, index)); }

Emitter::Emitted Emitter::get(NodeId id) {
  return graph_[id].op == Op::Constant ? Emitted{.raw = number(graph_[id].value), .clean = true} : values_.at(id);
}

Value* Emitter::raw(NodeId id) {
  Emitted emitted = get(id);
  return emitted.raw != nullptr ? emitted.raw
                                : choose(emitted.broken, fault(), choose(emitted.truth, number(1), number(0)));
}

Value* Emitter::clean(NodeId id) {
  Value* value = raw(id);
  // Infinity times zero is NaN, and any other product here is a zero that adds nothing.
  return get(id).clean ? value : ir.CreateFAdd(ir.CreateFMul(value, number(0)), value);
}

Emitter::Emitted Emitter::truthOf(NodeId id) {
  Emitted emitted = get(id);
  if (emitted.truth != nullptr) return emitted;
  return {.truth = ir.CreateFCmpONE(emitted.raw, number(0)), .broken = ir.CreateFCmpUNO(emitted.raw, emitted.raw)};
}

// LLVM's quick code generator is slow on choices between doubles and on `fabs`, so it is given integers.
Value* Emitter::choose(Value* condition, Value* a, Value* b) {
  if (auto* known = llvm::dyn_cast<llvm::Constant>(condition); known != nullptr && known->isNullValue()) return b;
  if (setting_.optimised) return ir.CreateSelect(condition, a, b);
  llvm::Type* bits = a->getType()->getWithNewType(ir.getInt64Ty());
  return ir.CreateBitCast(ir.CreateSelect(condition, ir.CreateBitCast(a, bits), ir.CreateBitCast(b, bits)),
                          a->getType());
}

Value* Emitter::magnitude(Value* x) {
  if (setting_.optimised) return ir.CreateUnaryIntrinsic(llvm::Intrinsic::fabs, x);
  return ir.CreateBitCast(ir.CreateAnd(ir.CreateBitCast(x, x->getType()->getWithNewType(ir.getInt64Ty())), INT64_MAX),
                          x->getType());
}

Value* Emitter::isInfinite(Value* x) { return ir.CreateFCmpOEQ(magnitude(x), number(HUGE_VAL)); }

Value* Emitter::spread(Value* scalar) {
  return setting_.lanes == 1 ? scalar : ir.CreateVectorSplat(setting_.lanes, scalar);
}

Value* Emitter::eachLane(Value* x, const std::function<Value*(Value*)>& function) {
  if (setting_.lanes == 1) return function(x);
  Value* result = llvm::PoisonValue::get(numberType_);
  for (unsigned lane = 0; lane < setting_.lanes; ++lane)
    result = ir.CreateInsertElement(result, function(ir.CreateExtractElement(x, lane)), lane);
  return result;
}

Value* Emitter::pointerTo(const void* address) {
  return ir.CreateIntToPtr(ir.getInt64(reinterpret_cast<std::uintptr_t>(address)), ir.getPtrTy());
}

Value* Emitter::callAddress(const void* address, llvm::Type* result, const std::vector<Value*>& arguments) {
  std::vector<llvm::Type*> types;
  types.reserve(arguments.size());
  for (Value* argument : arguments) types.push_back(argument->getType());
  return ir.CreateCall(llvm::FunctionType::get(result, types, false), pointerTo(address), arguments);
}

Emitter::Emitted Emitter::comparison(NodeId id) {
  // LLVM's ordered predicates are sets of the same three outcomes.
  using Compare = llvm::CmpInst;
  const graph::Relation relation = graph::definitionOf(graph_[id].op).relation;
  const auto predicate = static_cast<Compare::Predicate>((relation.less ? Compare::FCMP_OLT : 0U) |
                                                         (relation.equal ? Compare::FCMP_OEQ : 0U) |
                                                         (relation.greater ? Compare::FCMP_OGT : 0U));
  Value* a = clean(graph_.operand(id, 0));
  Value* b = clean(graph_.operand(id, 1));
  Value* holds = ir.CreateFCmp(predicate, a, b);
  Value* broken = ir.CreateFCmpUNO(a, b);
  Value* tied = nearlyEqual(a, b);
  if (tied == nullptr) return condition(holds, broken);
  return condition(relation.equal ? ir.CreateOr(holds, tied) : ir.CreateAnd(holds, ir.CreateNot(tied)), broken);
}

// As graph::forgivenPlaces says. Null if a side is the constant zero.
Value* Emitter::nearlyEqual(Value* a, Value* b) {
  llvm::Type* bits = numberType_->getWithNewType(ir.getInt64Ty());
  for (Value* side : {a, b}) {
    if (auto* known = llvm::dyn_cast<llvm::Constant>(side); known != nullptr && known->isZeroValue()) return nullptr;
  }
  Value* apart = ir.CreateSub(ir.CreateBitCast(a, bits), ir.CreateBitCast(b, bits));
  Value* close = ir.CreateICmpULE(ir.CreateAdd(apart, llvm::ConstantInt::get(bits, graph::forgivenPlaces)),
                                  llvm::ConstantInt::get(bits, 2 * graph::forgivenPlaces));
  return ir.CreateAnd({close, ir.CreateFCmpONE(a, number(0)), ir.CreateFCmpONE(b, number(0))});
}

// `and` and `or`. The second side can be a fault only where the first does not decide.
Emitter::Emitted Emitter::junction(NodeId id) {
  const bool isAnd = graph_[id].op == Op::And;
  Emitted a = truthOf(graph_.operand(id, 0));
  Emitted b = truthOf(graph_.operand(id, 1));
  Value* goesOn = isAnd ? a.truth : ir.CreateNot(ir.CreateOr(a.truth, a.broken));
  Value* second = ir.CreateAnd(goesOn, b.truth);
  return condition(isAnd ? second : ir.CreateOr(a.truth, second),
                   ir.CreateOr(a.broken, ir.CreateAnd(goesOn, b.broken)));
}

Emitter::Emitted Emitter::selection(NodeId id) {
  std::span<const NodeId> operands = graph_.operands(id);
  const bool exact = graph_[id].has(graph::MayBeInfinite);
  auto branch = [&](std::size_t i) { return exact ? clean(operands[i]) : raw(operands[i]); };
  auto isClean = [&](std::size_t i) { return exact || get(operands[i]).clean; };
  Emitted test = truthOf(operands[0]);
  if (graph_[id].op == Op::Ensure) return {choose(test.truth, branch(1), fault()), isClean(1)};
  return {choose(test.broken, fault(), choose(test.truth, branch(1), branch(2))), isClean(1) && isClean(2)};
}

Value* Emitter::loadLanes(Value* base, Value* index) {
  return ir.CreateAlignedLoad(numberType_, ir.CreateGEP(ir.getDoubleTy(), base, index), llvm::Align(alignof(double)));
}

void Emitter::storeLanes(Value* value, Value* base, Value* index) {
  ir.CreateAlignedStore(value, ir.CreateGEP(ir.getDoubleTy(), base, index), llvm::Align(alignof(double)));
}

llvm::BasicBlock* Emitter::newBlock() { return llvm::BasicBlock::Create(ir.getContext(), "", function_); }

Value* Emitter::local(llvm::Type* type, std::size_t count) {
  llvm::IRBuilder<> entry(&function_->getEntryBlock(), function_->getEntryBlock().begin());
  return entry.CreateAlloca(type, entry.getInt64(count));
}

void Emitter::repeat(Value* count, unsigned stride, const std::function<void(Value*)>& body) {
  llvm::BasicBlock* before = ir.GetInsertBlock();
  llvm::BasicBlock* inside = newBlock();
  llvm::BasicBlock* after = newBlock();
  ir.CreateCondBr(ir.CreateICmpSGT(count, ir.getInt64(0)), inside, after);
  ir.SetInsertPoint(inside);
  llvm::PHINode* position = ir.CreatePHI(ir.getInt64Ty(), 2);
  position->addIncoming(ir.getInt64(0), before);
  body(position);
  Value* next = ir.CreateAdd(position, ir.getInt64(stride));
  position->addIncoming(next, ir.GetInsertBlock());
  ir.CreateCondBr(ir.CreateICmpSLT(next, count), inside, after);
  ir.SetInsertPoint(after);
}

}  // namespace camc::codegen
