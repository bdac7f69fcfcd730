// Compiled code against the plain evaluator, on seeded random programs: the same numbers, and the same faults.
#include <doctest/doctest.h>

#include <cmath>
#include <random>

#include "compiler/model/graph/builder.h"
#include "compiler/solve/codegen/program.h"

using namespace camc;
using graph::NodeId;
using graph::Op;

namespace {

constexpr std::uint32_t parameterCount = 3;

class RandomProgram {
 public:
  RandomProgram(unsigned seed, bool withLoops)
      : random_(seed), builder_(model.graph, graph::Style::AsWritten), withLoops_(withLoops) {
    for (std::uint32_t i = 0; i < parameterCount; ++i) {
      numbers_.push_back(builder_.variable(Op::Parameter, i));
      model.variables.push_back({.kind = model::VariableKind::Parameter, .node = numbers_.back()});
    }
    for (int i = 0; i < 25; ++i) {
      outputs.push_back(i % 5 == 4 ? condition(3) : number(3));
      if (i % 5 != 4) numbers_.push_back(outputs.back());
    }
  }

  double value() {
    constexpr std::array edges{0.0, 1.0, -1.0, 2.0, 0.5, 1e200, -1e200, 800.0};
    return below(4) == 0 ? edges[below(edges.size())] : std::uniform_real_distribution(-2.0, 4.0)(random_);
  }

  model::Model model;
  std::vector<NodeId> outputs;

 private:
  std::size_t below(std::size_t count) { return random_() % count; }
  Op between(Op first, Op last) {
    return static_cast<Op>(static_cast<std::size_t>(first) +
                           below(static_cast<std::size_t>(last) - static_cast<std::size_t>(first) + 1));
  }

  // From the table, so that a new function is tested as soon as it has a row.
  Op anyFunction(std::size_t arity) {
    while (true) {
      const graph::OpDefinition& row = graph::allOperations()[below(graph::allOperations().size())];
      if (row.family == graph::Family::Function && row.arity == arity) return row.op;
    }
  }

  NodeId condition(int depth) {
    switch (depth > 0 ? below(7) : 0) {
      case 1: return builder_.make(between(Op::And, Op::Or), {condition(depth - 1), condition(depth - 1)});
      case 2: return builder_.make(Op::Not, {condition(depth - 1)});
      case 3: return builder_.make(Op::Defined, {number(depth - 1)});
      default: return builder_.make(between(Op::Less, Op::NotEqual), {number(depth - 1), number(depth - 1)});
    }
  }

  NodeId loop(Op op, int depth) {
    NodeId length = below(2) == 0 ? builder_.constant(static_cast<double>(below(5)))
                                  : builder_.make(Op::Floor, {builder_.make(Op::Min, {numbers_[below(parameterCount)],
                                                                                      builder_.constant(6)})});
    graph::Binder binder = builder_.newBinder();
    positions_.push_back(builder_.bound(binder));
    std::vector<NodeId> body{op == Op::Flatten ? list(depth - 1) : number(depth - 1)};
    if (op == Op::Collect) body.push_back(condition(0));
    positions_.pop_back();
    return builder_.loop(op, length, binder, body);
  }

  NodeId list(int depth) {
    if (depth > 0 && below(3) > 0) return loop(between(Op::Collect, Op::Flatten), depth);
    return builder_.array(std::array{number(0), number(0), number(0)});
  }

  NodeId number(int depth) {
    if (depth <= 0) {
      if (!positions_.empty() && below(2) == 0) return positions_[below(positions_.size())];
      if (below(4) > 0) return numbers_[below(below(3) > 0 ? parameterCount : numbers_.size())];
      return builder_.constant(below(20) == 0 ? HUGE_VAL : value());
    }
    switch (below(withLoops_ ? 13 : 10)) {
      case 0:
      case 1:
      case 2: return builder_.make(anyFunction(1), {number(depth - 1)});
      case 3:
      case 4: return builder_.make(Op::Select, {condition(depth - 1), number(depth - 1), number(depth - 1)});
      case 5: return below(4) > 0 ? number(0) : builder_.make(Op::Ensure, {condition(0), number(depth - 1)});
      case 10: return loop(between(Op::Sum, Op::Greatest), depth);
      case 11: return builder_.make(Op::At, {list(depth), builder_.constant(static_cast<double>(below(3)))});
      case 12: return builder_.make(Op::Length, {list(depth)});
      default: return builder_.make(anyFunction(2), {number(depth - 1), number(depth - 1)});
    }
  }

  std::mt19937 random_;
  graph::Builder builder_;
  bool withLoops_;
  std::vector<NodeId> numbers_;
  std::vector<NodeId> positions_;
};

bool agree(double a, double b) {
  return a == b || (std::isnan(a) && std::isnan(b)) ||
         std::abs(a - b) <= 1e-9 * (1 + std::min(std::abs(a), std::abs(b)));
}

plan::Plan planOf(const RandomProgram& program, bool rows) {
  Diagnostics diagnostics;
  return *plan::makePlan(program.model, {.outputs = program.outputs, .rows = rows}, diagnostics);
}

}  // namespace

TEST_CASE("scalar code, quick and optimised, agrees with the evaluator") {
  int numbers = 0;
  int faults = 0;
  for (unsigned seed = 0; seed < 120; ++seed) {
    RandomProgram program(seed, true);
    plan::Plan plan = planOf(program, false);
    codegen::Program code(plan, {.runs = seed % 4 == 0 ? codegen::longRun : 1});
    for (int point = 0; point < 10; ++point) {
      std::vector<graph::Slot> store = plan.store;
      std::vector<double> parameters;
      for (std::uint32_t i = 0; i < parameterCount; ++i) store[i].number = parameters.emplace_back(program.value());
      graph::Workspace workspace;
      code.run(plan.fixed, store.data(), workspace);
      code.run(plan.parameters, store.data(), workspace);
      // The plan's graph has had its powers multiplied out, which may move a result across a comparison.
      graph::Evaluator evaluator(plan.graph, parameters);
      for (NodeId output : plan.outputs) {
        double expected = evaluator.number(output);
        double compiled = store[plan.slots[output]].number;
        ++(std::isnan(expected) ? faults : numbers);
        if (compiled != expected && !(std::isnan(compiled) && std::isnan(expected)))
          FAIL_CHECK("seed ", seed, ": ", compiled, " is not ", expected);
      }
    }
  }
  CHECK(numbers > 10000);
  CHECK(faults > 3000);
}

TEST_CASE("lowering a model for compiling changes no value and hides no fault") {
  int compared = 0;
  int differing = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    RandomProgram program(seed, true);
    plan::Plan plan = planOf(program, false);
    std::vector<double> parameters{program.value(), program.value(), program.value()};
    graph::Evaluator written(program.model.graph, parameters);
    graph::Evaluator lowered(plan.graph, parameters);
    for (std::size_t i = 0; i < plan.outputs.size(); ++i, ++compared)
      differing += agree(written.number(program.outputs[i]), lowered.number(plan.outputs[i])) ? 0 : 1;
  }
  CHECK(compared == 7500);
  CHECK(differing == 0);
}

TEST_CASE("vector code of every width agrees with the evaluator") {
  for (unsigned lanes : {1U, 2U, 4U, 8U, 16U}) {
    int compared = 0;
    int differing = 0;
    for (unsigned seed = 0; seed < 6; ++seed) {
      RandomProgram program(seed + 100 * lanes, false);
      plan::Plan plan = planOf(program, true);
      codegen::Program code(plan, {.runs = seed % 2 == 0 ? codegen::longRun : UINT64_MAX, .lanes = lanes});
      REQUIRE((code.rowKernel() != nullptr));
      constexpr std::size_t rows = 2 * codegen::mostLanes;
      std::vector<double> parameters(parameterCount * rows);
      for (double& parameter : parameters) parameter = program.value();
      std::vector<double> results((plan.outputs.size() + 2) * rows);
      graph::Workspace workspace;
      code.run(plan.fixed, plan.store.data(), workspace);
      code.rowKernel()(plan.store.data(), parameters.data(), results.data(), rows, nullptr, 0);
      for (std::size_t row = 0; row < rows; ++row) {
        graph::Evaluator evaluator(plan.graph, {parameters[row], parameters[rows + row], parameters[2 * rows + row]});
        for (std::size_t i = 0; i < plan.outputs.size(); ++i, ++compared)
          differing += agree(evaluator.number(plan.outputs[i]), results[i * rows + row]) ? 0 : 1;
      }
    }
    CAPTURE(lanes);
    // The vector library differs in the last digits, which a rare comparison or rounding magnifies.
    CHECK(differing <= compared / 500);
  }
}
