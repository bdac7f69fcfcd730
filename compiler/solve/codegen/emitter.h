// Writes nodes as LLVM instructions, on one lane or many.
//
// An overflow is a fault, but testing each result for one would double the code. So a value may be left `raw`, with
// infinity standing for a fault, for as long as the operations on it keep it non-finite; it is cleaned, to NaN, before
// one that would hide it, such as a comparison or a division by it.
#pragma once

#include <llvm/IR/IRBuilder.h>

#include <functional>
#include <unordered_map>

#include "compiler/solve/codegen/support.h"

namespace camc::codegen {

using graph::NodeId;
using llvm::Value;

class Emitter {
 public:
  struct Setting {
    unsigned lanes = 1;
    bool optimised = false;
    Value* workspace = nullptr;
    std::function<const CallSite*(NodeId)> siteOf;
    std::function<const graph::List*(std::uint32_t)> dataOf;
  };

  Emitter(const graph::Graph& graph, llvm::Function* function, Setting setting);

  // Whether the nodes can be written for many lanes, given that all lists come from outside.
  static bool fitsLanes(const graph::Graph& graph, std::span<const NodeId> steps);
  // The same where nothing need be proved, as in a sample, so that a `root` fits too.
  static bool fitsLanesUnproved(const graph::Graph& graph, std::span<const NodeId> steps);

  void emit(NodeId id);
  void emitAll(std::span<const NodeId> steps);
  bool has(NodeId id) const { return values_.contains(id); }
  void define(NodeId id, Value* clean) { values_[id] = {.raw = clean, .clean = true}; }
  // From a slot, for all lanes.
  void load(NodeId id, Value* slots, std::size_t index);
  void store(NodeId id, Value* slots, std::size_t index);

  Value* clean(NodeId id);
  Value* number(double value) { return llvm::ConstantFP::get(numberType_, value); }
  Value* choose(Value* condition, Value* a, Value* b);
  Value* magnitude(Value* x);

  Value* loadLanes(Value* base, Value* index);
  void storeLanes(Value* value, Value* base, Value* index);
  // Runs `body` with 0, `stride`, and so on below `count`.
  void repeat(Value* count, unsigned stride, const std::function<void(Value*)>& body);
  llvm::BasicBlock* newBlock();
  Value* local(llvm::Type* type, std::size_t count = 1);

  llvm::IRBuilder<> ir;
  std::function<Value*(std::uint32_t input)> input;  // of the body being written
  bool prefersSpeed = false;                         // to the last digits of exp, ln, tan and powers

 private:
  // A number or a pointer in `raw`. A condition is instead two bits: whether it is true, and whether it is a fault.
  struct Emitted {
    Value* raw = nullptr;
    bool clean = false;
    Value* truth = nullptr;
    Value* broken = nullptr;
  };

  static Emitted condition(Value* holds, Value* broken) { return {.clean = true, .truth = holds, .broken = broken}; }
  Emitted get(NodeId id);
  Value* raw(NodeId id);
  Emitted truthOf(NodeId id);
  Value* fault() { return number(std::numeric_limits<double>::quiet_NaN()); }
  Value* isInfinite(Value* x);
  Value* spread(Value* scalar);
  Value* eachLane(Value* x, const std::function<Value*(Value*)>& function);

  Emitted write(NodeId id);
  Emitted comparison(NodeId id);
  Value* nearlyEqual(Value* a, Value* b);
  Emitted junction(NodeId id);
  Emitted selection(NodeId id);

  Emitted function(NodeId id);
  Value* calculate(const graph::OpDefinition& definition, Value* a, Value* b);
  Value* callMath(const graph::OpDefinition& definition, const std::vector<Value*>& arguments);
  Value* callLibrary(const graph::OpDefinition& definition, const std::vector<Value*>& arguments);
  Value* callInParts(MathFunction callee, const std::vector<Value*>& arguments);

  Value* lengthOf(Value* list);
  Value* elementAt(Value* list, Value* position);
  Value* array(NodeId id);
  Emitted loop(NodeId id);
  void accumulate(NodeId id, Value* total, Value* list, Value* kept);
  Value* call(NodeId id);
  Value* rootsOnLanes(NodeId id);
  llvm::Function* bodyOnLanes(NodeId id);

  Value* pointerTo(const void* address);
  Value* slotAt(Value* slots, std::size_t index) { return ir.CreateConstGEP1_64(ir.getDoubleTy(), slots, index); }
  Value* callAddress(const void* address, llvm::Type* result, const std::vector<Value*>& arguments);
  template <typename Function>
  Value* callSupport(Function* function, llvm::Type* result, const std::vector<Value*>& arguments) {
    return callAddress(reinterpret_cast<const void*>(function), result, arguments);
  }

  const graph::Graph& graph_;
  llvm::Function* function_;
  Setting setting_;
  llvm::Type* numberType_;
  std::unordered_map<NodeId, Emitted> values_;
};

// Fills in a function of the type RowKernel. `emitter` has as many lanes as the kernel is to have.
bool fitsRowKernel(const plan::Plan& plan);
void writeRowKernel(const plan::Plan& plan, Emitter& emitter, llvm::Function* function, unsigned lanes);

}  // namespace camc::codegen
