// The emitter's functions of numbers, written as the table of operations says.
#include <llvm/IR/MDBuilder.h>

#include <cmath>

#include "compiler/solve/codegen/emitter.h"
#include "compiler/solve/codegen/quick_math.h"

namespace camc::codegen {

using graph::Growth;
using graph::Instruction;
using graph::OpDefinition;

Emitter::Emitted Emitter::function(NodeId id) {
  const OpDefinition& definition = graph::definitionOf(graph_[id].op);
  const graph::MachineCode& code = definition.code;
  std::span<const NodeId> operands = graph_.operands(id);
  // Where infinity is a real value it cannot also stand for an overflow, so each result is tested at once.
  const bool exact = graph_[id].has(graph::MayBeInfinite);
  auto operand = [&](std::size_t i) {
    return i >= operands.size() ? nullptr : exact || i >= code.passingInfinity ? clean(operands[i]) : raw(operands[i]);
  };
  Value* a = operand(0);
  Value* b = operand(1);
  Value* result = calculate(definition, a, b);
  switch (code.growth) {
    case Growth::NeverOverflows: return {result, true};
    case Growth::KeepsFinite: return {result, exact || get(operands[0]).clean};
    case Growth::MayOverflow: break;
  }
  if (!exact) return {result, false};
  Value* written = b == nullptr ? isInfinite(a) : ir.CreateOr(isInfinite(a), isInfinite(b));
  Value* overflows = ir.CreateAnd(isInfinite(result), ir.CreateNot(written));
  if (code.instruction == Instruction::Divide) overflows = ir.CreateOr(overflows, ir.CreateFCmpOEQ(b, number(0)));
  return {choose(overflows, fault(), result), true};
}

Value* Emitter::calculate(const OpDefinition& definition, Value* a, Value* b) {
  switch (definition.code.instruction) {
    case Instruction::Add: return ir.CreateFAdd(a, b);
    case Instruction::Subtract: return ir.CreateFSub(a, b);
    case Instruction::Multiply: return ir.CreateFMul(a, b);
    case Instruction::Divide: return ir.CreateFDiv(a, b);
    case Instruction::Negate: return ir.CreateFNeg(a);
    case Instruction::Magnitude: return magnitude(a);
    case Instruction::SquareRoot: return ir.CreateUnaryIntrinsic(llvm::Intrinsic::sqrt, a);
    case Instruction::Smaller: return choose(ir.CreateOr(ir.CreateFCmpOLT(a, b), ir.CreateFCmpUNO(a, a)), a, b);
    case Instruction::Larger: return choose(ir.CreateOr(ir.CreateFCmpOGT(a, b), ir.CreateFCmpUNO(a, a)), a, b);
    case Instruction::CallValue: break;
  }
  // The C library may swallow a NaN in one of two operands, as in pow(NaN, 0).
  return b == nullptr ? callMath(definition, {a})
                      : choose(ir.CreateFCmpUNO(a, b), fault(), callMath(definition, {a, b}));
}

Value* Emitter::callMath(const OpDefinition& definition, const std::vector<Value*>& arguments) {
  const graph::VectorForm& form = definition.code.vector;
  std::optional<QuickResult> quick = prefersSpeed ? quickMath(ir, form.polynomial, arguments) : std::nullopt;
  if (!quick) return callLibrary(definition, arguments);
  llvm::BasicBlock* usual = ir.GetInsertBlock();
  llvm::BasicBlock* unusual = newBlock();
  llvm::BasicBlock* after = newBlock();
  ir.CreateCondBr(setting_.lanes == 1 ? quick->valid : ir.CreateAndReduce(quick->valid), after, unusual,
                  llvm::MDBuilder(ir.getContext()).createLikelyBranchWeights());
  ir.SetInsertPoint(unusual);
  // A lane's result must not depend on its neighbours.
  Value* mended = ir.CreateSelect(quick->valid, quick->value, callLibrary(definition, arguments));
  ir.CreateBr(after);
  ir.SetInsertPoint(after);
  llvm::PHINode* result = ir.CreatePHI(numberType_, 2);
  result->addIncoming(quick->value, usual);
  result->addIncoming(mended, unusual);
  return result;
}

Value* Emitter::callLibrary(const OpDefinition& definition, const std::vector<Value*>& arguments) {
  const graph::VectorForm& form = definition.code.vector;
  std::optional<MathFunction> vector = vectorFunction(form.symbol, setting_.lanes);
  if (!vector)
    return callInParts({reinterpret_cast<const void*>(definition.value)}, {arguments.front(), arguments.back()});
  auto times = [this](Value* x, double factor) { return factor == 1 ? x : ir.CreateFMul(x, number(factor)); };
  std::vector<Value*> scaled = arguments;
  scaled[0] = times(scaled[0], form.argumentFactor);
  // The sign of a zero must not matter, and adding zero clears it.
  for (Value*& argument : scaled) argument = scaled.size() > 1 ? ir.CreateFAdd(argument, number(0)) : argument;
  Value* result = times(callInParts(*vector, scaled), form.resultFactor);
  if (std::isinf(form.largestResult)) return result;
  return choose(ir.CreateFCmpOLT(magnitude(result), number(form.largestResult)), result, fault());
}

// Calls a function that takes fewer lanes than are being written as often as it takes.
Value* Emitter::callInParts(MathFunction callee, const std::vector<Value*>& arguments) {
  if (callee.lanes == setting_.lanes) return callAddress(callee.address, numberType_, arguments);
  Value* result = llvm::PoisonValue::get(numberType_);
  for (unsigned first = 0; first < setting_.lanes; first += callee.lanes) {
    std::vector<Value*> parts;
    parts.reserve(arguments.size());
    for (Value* argument : arguments) {
      parts.push_back(callee.lanes == 1
                          ? ir.CreateExtractElement(argument, first)
                          : ir.CreateExtractVector(llvm::FixedVectorType::get(ir.getDoubleTy(), callee.lanes), argument,
                                                   ir.getInt64(first)));
    }
    Value* part = callAddress(callee.address, parts[0]->getType(), parts);
    result = callee.lanes == 1 ? ir.CreateInsertElement(result, part, first)
                               : ir.CreateInsertVector(numberType_, result, part, ir.getInt64(first));
  }
  return result;
}

}  // namespace camc::codegen
