#include "compiler/solve/codegen/emitter.h"

#include <llvm/IR/MDBuilder.h>

#include <cmath>
#include <numbers>

#include "compiler/model/graph/arithmetic.h"
#include "compiler/solve/codegen/quick_math.h"

namespace camc::codegen {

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
  Op op = graph_[id].op;
  Emitted emitted = graph::isIdentity(op)                 ? get(graph_.operand(id, 0))
                    : op >= Op::Less && op <= Op::Defined ? logic(id)
                    : graph::isArithmetic(op)             ? arithmetic(id)
                                                          : structure(id);
  values_[id] = emitted;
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

Value* Emitter::callMath(Op op, const std::vector<Value*>& arguments) {
  std::optional<QuickResult> quick = prefersSpeed ? quickMath(ir, op, arguments) : std::nullopt;
  if (!quick) return callLibrary(op, arguments);
  llvm::BasicBlock* usual = ir.GetInsertBlock();
  llvm::BasicBlock* unusual = newBlock();
  llvm::BasicBlock* after = newBlock();
  ir.CreateCondBr(setting_.lanes == 1 ? quick->valid : ir.CreateAndReduce(quick->valid), after, unusual,
                  llvm::MDBuilder(ir.getContext()).createLikelyBranchWeights());
  ir.SetInsertPoint(unusual);
  // A lane's result must not depend on its neighbours.
  Value* mended = ir.CreateSelect(quick->valid, quick->value, callLibrary(op, arguments));
  ir.CreateBr(after);
  ir.SetInsertPoint(after);
  llvm::PHINode* result = ir.CreatePHI(numberType_, 2);
  result->addIncoming(quick->value, usual);
  result->addIncoming(mended, unusual);
  return result;
}

Value* Emitter::callLibrary(Op op, const std::vector<Value*>& arguments) {
  MathFunction function = mathFunction(op, setting_.lanes);
  if (function.lanes == setting_.lanes) return callAddress(function.address, numberType_, arguments);
  Value* result = llvm::PoisonValue::get(numberType_);
  for (unsigned first = 0; first < setting_.lanes; first += function.lanes) {
    std::vector<Value*> parts;
    parts.reserve(arguments.size());
    for (Value* argument : arguments) {
      parts.push_back(function.lanes == 1
                          ? ir.CreateExtractElement(argument, first)
                          : ir.CreateExtractVector(llvm::FixedVectorType::get(ir.getDoubleTy(), function.lanes),
                                                   argument, ir.getInt64(first)));
    }
    Value* part = callAddress(function.address, parts[0]->getType(), parts);
    result = function.lanes == 1 ? ir.CreateInsertElement(result, part, first)
                                 : ir.CreateInsertVector(numberType_, result, part, ir.getInt64(first));
  }
  return result;
}

Value* Emitter::calculate(NodeId id, Value* a, Value* b) {
  Op op = graph_[id].op;
  switch (op) {
    case Op::Add: return ir.CreateFAdd(a, b);
    case Op::Subtract: return ir.CreateFSub(a, b);
    case Op::Multiply: return ir.CreateFMul(a, b);
    case Op::Divide: return ir.CreateFDiv(a, b);
    case Op::Negate: return ir.CreateFNeg(a);
    case Op::Abs: return magnitude(a);
    case Op::Sqrt: return ir.CreateUnaryIntrinsic(llvm::Intrinsic::sqrt, a);
    case Op::Power: return choose(ir.CreateFCmpUNO(a, b), fault(), callMath(op, {a, b}));
    case Op::Min: return choose(ir.CreateOr(ir.CreateFCmpOLT(a, b), ir.CreateFCmpUNO(a, a)), a, b);
    case Op::Max: return choose(ir.CreateOr(ir.CreateFCmpOGT(a, b), ir.CreateFCmpUNO(a, a)), a, b);
    case Op::Atan2: return callMath(op, {ir.CreateFAdd(a, number(0)), ir.CreateFAdd(b, number(0))});
    case Op::NormalCdf:
      return ir.CreateFMul(number(0.5), callMath(op, {ir.CreateFMul(a, number(-1 / std::numbers::sqrt2))}));
    case Op::Tan: {
      Value* tangent = callMath(op, {a});
      return choose(ir.CreateFCmpOLT(magnitude(tangent), number(graph::largestTangent)), tangent, fault());
    }
    default: return callMath(op, {a});
  }
}

Emitter::Emitted Emitter::arithmetic(NodeId id) {
  Op op = graph_[id].op;
  std::span<const NodeId> operands = graph_.operands(id);
  bool exact = graph_[id].has(graph::MayBeInfinite);
  auto hides = [&](std::size_t position) {
    return op == Op::Power || op == Op::Min || op == Op::Max || op == Op::Atan2 || op == Op::Exp || op == Op::Atan ||
           op == Op::NormalCdf || (op == Op::Divide && position == 1);
  };
  auto operand = [&](std::size_t i) {
    return i >= operands.size() ? nullptr : exact || hides(i) ? clean(operands[i]) : raw(operands[i]);
  };
  auto isClean = [&](std::size_t i) { return exact || get(operands[i]).clean; };
  if (op == Op::Select || op == Op::Ensure) {
    Emitted condition = truthOf(operands[0]);
    if (op == Op::Ensure) return {choose(condition.truth, operand(1), fault()), isClean(1)};
    return {choose(condition.broken, fault(), choose(condition.truth, operand(1), operand(2))),
            isClean(1) && isClean(2)};
  }
  Value* a = operand(0);
  Value* b = operand(1);
  Value* result = calculate(id, a, b);
  bool bounded =
      op == Op::Min || op == Op::Max || op == Op::Atan2 || (op >= Op::Sin && op <= Op::Atan) || op >= Op::NormalCdf;
  bool keepsSize = op == Op::Negate || op == Op::Abs || op == Op::Sqrt || op >= Op::Round;
  if (bounded || keepsSize || !exact) return {result, bounded || (keepsSize && isClean(0))};
  Value* written = b == nullptr ? isInfinite(a) : ir.CreateOr(isInfinite(a), isInfinite(b));
  Value* overflows = ir.CreateAnd(isInfinite(result), ir.CreateNot(written));
  if (op == Op::Divide) overflows = ir.CreateOr(overflows, ir.CreateFCmpOEQ(b, number(0)));
  return {choose(overflows, fault(), result), true};
}

Emitter::Emitted Emitter::logic(NodeId id) {
  Op op = graph_[id].op;
  std::span<const NodeId> operands = graph_.operands(id);
  auto truth = [](Value* holds, Value* broken) { return Emitted{.clean = true, .truth = holds, .broken = broken}; };
  if (graph::isComparison(op)) {
    using Compare = llvm::CmpInst;
    constexpr std::array predicates{Compare::FCMP_OLT, Compare::FCMP_OLE, Compare::FCMP_OGT,
                                    Compare::FCMP_OGE, Compare::FCMP_OEQ, Compare::FCMP_ONE};
    Value* a = clean(operands[0]);
    Value* b = clean(operands[1]);
    return truth(ir.CreateFCmp(predicates[static_cast<std::size_t>(op) - static_cast<std::size_t>(Op::Less)], a, b),
                 ir.CreateFCmpUNO(a, b));
  }
  if (op == Op::Defined) {
    Value* a = clean(operands[0]);
    Value* defined = ir.CreateFCmpORD(a, a);
    return truth(defined, llvm::Constant::getNullValue(defined->getType()));
  }
  Emitted a = truthOf(operands[0]);
  if (op == Op::Not) return truth(ir.CreateNot(ir.CreateOr(a.truth, a.broken)), a.broken);
  Emitted b = truthOf(operands[1]);
  Value* goesOn = op == Op::And ? a.truth : ir.CreateNot(ir.CreateOr(a.truth, a.broken));
  Value* second = ir.CreateAnd(goesOn, b.truth);
  return truth(op == Op::And ? second : ir.CreateOr(a.truth, second),
               ir.CreateOr(a.broken, ir.CreateAnd(goesOn, b.broken)));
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
