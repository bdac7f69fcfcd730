// A sweep's rows, one in each lane, with a safeguarded Newton iteration for each block inside the compiled loop.
// It accepts only what is plainly a root; any other row goes back to the full search. So does a row with a close call:
// vector maths and Newton's method differ from a full search in the last digits, which must not decide a condition.
#include <array>
#include <cmath>
#include <set>

#include "compiler/solve/codegen/emitter.h"

namespace camc::codegen {
namespace {

constexpr int mostIterations = 30;
constexpr double tolerance = 2e-13;        // of the largest term; the promise is five times looser
constexpr double leastSensitivity = 1e-3;  // of the equation to the unknown: anything flatter may be an asymptote
// Of the numbers that are compared or rounded: well above the error of a root or of quick_math.h.
constexpr double closeCall = 1e-11;

// The conditions that choose a value or are shown. Those of a check are not among them, since it forgives a close call.
std::set<NodeId> decidingConditions(const plan::Plan& plan) {
  const graph::Graph& graph = plan.graph;
  std::set<NodeId> deciding(plan.outputs.begin(), plan.outputs.end());
  for (auto id = static_cast<NodeId>(graph.size()); id-- > 0;) {
    const graph::Family family = graph::familyOf(graph[id].op);
    const bool passesOn = family == graph::Family::And || family == graph::Family::Or || family == graph::Family::Not ||
                          family == graph::Family::Identity || family == graph::Family::Select;
    if (passesOn && deciding.contains(id)) deciding.insert(graph.operands(id).begin(), graph.operands(id).end());
    if (family == graph::Family::Select || family == graph::Family::Ensure) deciding.insert(graph.operand(id, 0));
    // By this a strict check tells an exact tie, which it does not forgive.
    if (graph[id].op == graph::Op::NotEqual) deciding.insert(id);
  }
  return deciding;
}

class RowWriter {
 public:
  RowWriter(const plan::Plan& plan, Emitter& emitter, llvm::Function* function, unsigned lanes)
      : plan_(plan),
        emitter_(emitter),
        ir_(emitter.ir),
        lanes_(lanes),
        store_(function->getArg(0)),
        parameters_(function->getArg(1)),
        results_(function->getArg(2)),
        count_(function->getArg(3)),
        roots_(function->getArg(4)),
        period_(function->getArg(5)),
        deciding_(decidingConditions(plan)) {}

  void write() {
    for (NodeId fixed : plan_.routines[plan_.fixed].writes) emitter_.load(fixed, store_, plan_.slots[fixed]);
    std::vector<Value*> lastMisses(plan_.blocks.size());
    for (Value*& miss : lastMisses) {
      miss = emitter_.local(emitter_.number(0)->getType());
      ir_.CreateStore(emitter_.number(0), miss);
    }
    emitter_.repeat(count_, lanes_, [&](Value* row) {
      auto cell = [&](std::size_t column) { return ir_.CreateAdd(ir_.CreateMul(count_, ir_.getInt64(column)), row); };
      for (std::size_t i = 0; i < plan_.parameterNodes.size(); ++i)
        emitter_.define(plan_.parameterNodes[i], emitter_.loadLanes(parameters_, cell(i)));
      run(plan_.parameters);
      Value* solved = emitter_.number(1);
      for (std::size_t i = 0; i < plan_.blocks.size(); ++i) {
        Value* lead = ir_.CreateMul(period_, ir_.getInt64(periodsRecalled));
        Value* place = ir_.CreateAdd(ir_.CreateMul(lead, ir_.getInt64(i + 1)), cell(i));
        solved = emitter_.choose(solve(plan_.blocks[i], place, lastMisses[i]), solved, emitter_.number(0));
        run(plan_.blocks[i].after);
      }
      for (NodeId step : onInexact_) {
        if (Value* close = closeCallAt(step)) solved = emitter_.choose(close, emitter_.number(0), solved);
      }
      std::size_t column = 0;
      for (NodeId output : plan_.outputs) emitter_.storeLanes(emitter_.clean(output), results_, cell(column++));
      emitter_.storeLanes(emitter_.clean(plan_.rowStatus), results_, cell(column++));
      emitter_.storeLanes(solved, results_, cell(column));
    });
  }

 private:
  // What the last iteration computed still holds, since it ends at the root.
  void run(plan::RoutineId routine) {
    for (NodeId step : plan_.routines[routine].steps) {
      if (emitter_.has(step)) continue;
      emitter_.emit(step);
      const graph::Op op = plan_.graph[step].op;
      const bool isOnInexact = hasInexactOperand(step);
      if (isOnInexact) onInexact_.push_back(step);
      if (isRounding(op) || op == graph::Op::Sign || graph::familyOf(op) == graph::Family::Comparison) continue;
      if (isOnInexact || graph::definitionOf(op).code.vector.symbol != nullptr) inexact_.insert(step);
    }
  }

  bool hasInexactOperand(NodeId id) const {
    return std::ranges::any_of(plan_.graph.operands(id), [this](NodeId operand) { return inexact_.contains(operand); });
  }

  bool isInexactSum(NodeId id) const {
    const graph::Op op = plan_.graph[id].op;
    return inexact_.contains(id) && (op == graph::Op::Add || op == graph::Op::Subtract);
  }

  // What the error of a number is relative to: for a sum that may cancel, one of its terms.
  Value* sizeOf(NodeId value) {
    const NodeId id = plan_.graph.skipIdentities(value);
    return emitter_.magnitude(emitter_.clean(isInexactSum(id) ? plan_.graph.operand(id, 1) : id));
  }

  Value* isClose(Value* a, Value* b, Value* size) {
    return ir_.CreateFCmpOLT(emitter_.magnitude(ir_.CreateFSub(a, b)),
                             ir_.CreateFMul(size, emitter_.number(closeCall)));
  }

  // Null if the step makes no jump.
  Value* closeCallAt(NodeId step) {
    const graph::Graph& graph = plan_.graph;
    const graph::Op op = graph[step].op;
    if (isRounding(op)) {
      Value* x = emitter_.clean(graph.operand(step, 0));
      Value* shifted = op == graph::Op::Round ? ir_.CreateFAdd(x, emitter_.number(0.5)) : x;
      return isClose(shifted, ir_.CreateUnaryIntrinsic(llvm::Intrinsic::rint, shifted), sizeOf(graph.operand(step, 0)));
    }
    // A sign jumps at zero, and a square root loses its value there.
    const bool isAgainstZero = op == graph::Op::Sign || op == graph::Op::Sqrt;
    if (!isAgainstZero && (graph::familyOf(op) != graph::Family::Comparison || !deciding_.contains(step)))
      return nullptr;
    NodeId a = graph.operand(step, 0), b = isAgainstZero ? graph::noNode : graph.operand(step, 1);
    if (graph[a].op == graph::Op::Constant) std::swap(a, b);
    if (!isAgainstZero && (graph[b].op != graph::Op::Constant || graph[b].value != 0))
      return isClose(emitter_.clean(a), emitter_.clean(b), emitter_.magnitude(emitter_.clean(b)));
    return isInexactSum(graph.skipIdentities(a)) ? isClose(emitter_.clean(a), emitter_.number(0), sizeOf(a)) : nullptr;
  }

  Value* halfway(Value* a, Value* b) { return ir_.CreateFMul(ir_.CreateFAdd(a, b), emitter_.number(0.5)); }
  Value* isNumber(Value* x) { return ir_.CreateFCmpORD(x, x); }

  Value* rootBefore(Value* place, Value* distance) {
    return emitter_.loadLanes(roots_, ir_.CreateSub(place, distance));
  }

  // From the roots one, two and more periods ago, by Newton's backward differences. It ends where they stop shrinking,
  // as they do where a slower `vary` has stepped.
  Value* extrapolate(Value* place) {
    std::array<Value*, periodsRecalled> differences{};
    for (std::size_t i = 0; i < differences.size(); ++i)
      differences[i] = rootBefore(place, ir_.CreateMul(period_, ir_.getInt64(i + 1)));
    Value* last = differences[0];
    Value* change = emitter_.number(0);
    Value* limit = emitter_.magnitude(last);
    for (std::size_t order = 1; order < differences.size(); ++order) {
      for (std::size_t i = 0; i + order < differences.size(); ++i)
        differences[i] = ir_.CreateFSub(differences[i], differences[i + 1]);
      Value* size = emitter_.magnitude(differences[0]);
      Value* shrinks = ir_.CreateFCmpOLT(ir_.CreateFAdd(size, size), limit);
      change = ir_.CreateFAdd(change, emitter_.choose(shrinks, differences[0], emitter_.number(0)));
      limit = emitter_.choose(shrinks, size, emitter_.number(0));
    }
    return ir_.CreateFAdd(last, change);
  }

  Value* solve(const plan::Block& block, Value* place, Value* lastMiss) {
    Value* low = emitter_.clean(block.limits[0].low);
    Value* high = emitter_.clean(block.limits[0].high);
    // The extrapolation is taken to miss by as much as it did for the neighbour.
    Value* neighbour = rootBefore(place, ir_.getInt64(lanes_));
    Value* extrapolated = extrapolate(place);
    Value* guess = ir_.CreateFAdd(extrapolated, ir_.CreateLoad(neighbour->getType(), lastMiss));
    guess =
        emitter_.choose(ir_.CreateAnd(ir_.CreateFCmpOGT(guess, low), ir_.CreateFCmpOLT(guess, high)), guess, neighbour);
    llvm::BasicBlock* before = ir_.GetInsertBlock();
    llvm::BasicBlock* iterate = emitter_.newBlock();
    llvm::BasicBlock* advance = emitter_.newBlock();
    llvm::BasicBlock* after = emitter_.newBlock();
    ir_.CreateBr(iterate);
    ir_.SetInsertPoint(iterate);
    auto carried = [&](Value* start) {
      llvm::PHINode* phi = ir_.CreatePHI(start->getType(), 2);
      phi->addIncoming(start, before);
      return phi;
    };
    Value* unset = emitter_.number(std::nan(""));
    llvm::PHINode* x = carried(guess);
    llvm::PHINode* lastDefined = carried(neighbour);
    llvm::PHINode* below = carried(unset);  // where the residual was last negative
    llvm::PHINode* above = carried(unset);
    llvm::PHINode* iteration = carried(ir_.getInt32(0));

    emitter_.define(block.unknowns[0], x);
    inexact_.insert(block.unknowns[0]);
    run(block.residuals);
    run(block.jacobian);
    const plan::Row& row = block.rows[0];
    Value* residual = ir_.CreateFSub(emitter_.clean(row.left), emitter_.clean(row.right));
    Value* slope = emitter_.clean(block.slopes[0].node);
    Value* scale = emitter_.clean(row.scale);
    Value* small = ir_.CreateFCmpOLT(emitter_.magnitude(residual), ir_.CreateFMul(scale, emitter_.number(tolerance)));
    Value* correction = ir_.CreateFDiv(residual, slope);
    Value* defined = isNumber(residual);
    Value* goingOn = ir_.CreateNot(small);
    Value* any = lanes_ == 1 ? goingOn : ir_.CreateOrReduce(goingOn);
    ir_.CreateCondBr(ir_.CreateAnd(any, ir_.CreateICmpSLT(iteration, ir_.getInt32(mostIterations))), advance, after);

    ir_.SetInsertPoint(advance);
    Value* newBelow = emitter_.choose(ir_.CreateFCmpOLT(residual, emitter_.number(0)), x, below);
    Value* newAbove = emitter_.choose(ir_.CreateFCmpOGT(residual, emitter_.number(0)), x, above);
    Value* next = ir_.CreateFSub(x, correction);
    next = emitter_.choose(ir_.CreateFCmpOLT(next, low), halfway(x, low), next);
    next = emitter_.choose(ir_.CreateFCmpOGT(next, high), halfway(x, high), next);
    Value* escapes = ir_.CreateFCmpUGT(ir_.CreateFMul(ir_.CreateFSub(next, newBelow), ir_.CreateFSub(next, newAbove)),
                                       emitter_.number(0));
    next = emitter_.choose(ir_.CreateAnd(escapes, ir_.CreateFCmpORD(newBelow, newAbove)), halfway(newBelow, newAbove),
                           next);
    next = emitter_.choose(defined, next, halfway(x, lastDefined));
    x->addIncoming(emitter_.choose(goingOn, next, x), advance);
    lastDefined->addIncoming(emitter_.choose(defined, x, lastDefined), advance);
    below->addIncoming(newBelow, advance);
    above->addIncoming(newAbove, advance);
    iteration->addIncoming(ir_.CreateAdd(iteration, ir_.getInt32(1)), advance);
    ir_.CreateBr(iterate);

    ir_.SetInsertPoint(after);
    Value* sensitive = ir_.CreateFCmpOGT(emitter_.magnitude(ir_.CreateFMul(slope, x)),
                                         ir_.CreateFMul(scale, emitter_.number(leastSensitivity)));
    // One more step costs nothing, and keeps extrapolation from magnifying the tolerance.
    Value* root = ir_.CreateFSub(x, correction);
    emitter_.define(block.unknowns[0], root);
    Value* inRange = ir_.CreateAnd(ir_.CreateFCmpOGE(root, low), ir_.CreateFCmpOLE(root, high));
    Value* solved = ir_.CreateAnd(ir_.CreateAnd(small, sensitive), inRange);
    Value* recalled = emitter_.choose(solved, root, neighbour);
    emitter_.storeLanes(recalled, roots_, place);
    ir_.CreateStore(ir_.CreateFSub(recalled, extrapolated), lastMiss);
    return solved;
  }

  const plan::Plan& plan_;
  Emitter& emitter_;
  llvm::IRBuilder<>& ir_;
  unsigned lanes_;
  Value* store_;
  Value* parameters_;
  Value* results_;
  Value* count_;
  Value* roots_;
  Value* period_;
  std::set<NodeId> deciding_;
  std::set<NodeId> inexact_;       // the nodes whose last digits may differ from those of a full search
  std::vector<NodeId> onInexact_;  // the steps that take one of them
};

}  // namespace

bool fitsRowKernel(const plan::Plan& plan) {
  auto fits = [&](plan::RoutineId routine) { return Emitter::fitsLanes(plan.graph, plan.routines[routine].steps); };
  return plan.rowStatus != graph::noNode && fits(plan.parameters) &&
         std::ranges::all_of(plan.blocks, [&](const plan::Block& block) {
           return !block.group.optimizes && block.unknowns.size() == 1 && !block.slopes.empty() &&
                  fits(block.residuals) && fits(block.jacobian) && fits(block.after);
         });
}

void writeRowKernel(const plan::Plan& plan, Emitter& emitter, llvm::Function* function, unsigned lanes) {
  RowWriter(plan, emitter, function, lanes).write();
}

}  // namespace camc::codegen
