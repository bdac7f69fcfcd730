// Compiled code against the plain evaluator, on seeded random programs: the same numbers, and the same faults.
#include <doctest/doctest.h>

#include <cmath>

#include "compiler/solve/codegen/program.h"
#include "tests/unit/compiler/solve/random_program.h"

using namespace camc;
using graph::NodeId;
using test::parameterCount;
using test::RandomProgram;

namespace {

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

TEST_CASE("the interpreter gives the bits that compiled code gives") {
  int compared = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    RandomProgram program(seed, false);
    const plan::Plan plan = planOf(program, false);
    const plan::Routine& routine = plan.routines[plan.parameters];
    if (!codegen::Interpreter::canRun(plan, routine)) continue;
    const codegen::Program code(plan, {});
    std::vector<graph::Slot> compiled = plan.store;
    for (std::uint32_t i = 0; i < parameterCount; ++i) compiled[i].number = program.value();
    graph::Workspace workspace;
    code.run(plan.fixed, compiled.data(), workspace);
    std::vector<graph::Slot> interpreted = compiled;
    code.run(plan.parameters, compiled.data(), workspace);
    codegen::Interpreter(plan, routine).run(interpreted.data());
    for (NodeId written : routine.writes) {
      const double a = compiled[plan.slots[written]].number, b = interpreted[plan.slots[written]].number;
      CHECK((a == b || (std::isnan(a) && std::isnan(b))));
      ++compared;
    }
  }
  CHECK(compared > 300);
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

TEST_CASE("a comparison forgives four units in the last place, except against zero") {
  model::Model model;
  graph::Builder builder(model.graph, graph::Style::AsWritten);
  for (std::uint32_t i = 0; i < 2; ++i)
    model.variables.push_back(
        {.kind = model::VariableKind::Parameter, .node = builder.variable(graph::Op::Parameter, i)});
  const NodeId less = builder.make(graph::Op::Less, {model.variables[0].node, model.variables[1].node});
  Diagnostics diagnostics;
  const plan::Plan plan = *plan::makePlan(model, {.outputs = {less}}, diagnostics);
  const codegen::Program code(plan, {});
  for (double a : {0.0, 1.0, -1.0, 76.2e-3, -1e300}) {
    double b = a;
    for (int places = 0; places <= 6; ++places, b = std::nextafter(b, HUGE_VAL)) {
      std::vector<graph::Slot> store = plan.store;
      store[0].number = a;
      store[1].number = b;
      graph::Workspace workspace;
      code.run(plan.parameters, store.data(), workspace);
      const double expected = places > (a == 0 ? 0 : 4) ? 1 : 0;
      CHECK(store[plan.slots[plan.outputs[0]]].number == expected);
      CHECK(graph::apply(graph::Op::Less, a, b) == expected);
    }
  }
}
