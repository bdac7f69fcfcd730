// A false proof is the worst fault there is, and every proof rests on these properties.
#include <doctest/doctest.h>

#include <numeric>

#include "compiler/solve/enclosure/contractor.h"
#include "compiler/solve/enclosure/encloser.h"
#include "tests/unit/compiler/solve/enclosure/referee.h"
#include "tests/unit/compiler/solve/random_program.h"

using namespace camc;
using graph::NodeId;
using graph::Op;
using intervals::Box;
using intervals::Enclosure;
using intervals::Interval;
using test::Exact;

namespace {

constexpr double halfPi = 1.5707963267948966;
constexpr std::array singularPoints{0.0,        1.0,   -1.0,   0.5,   2.0,    -2.0,    3.0,   halfPi, -halfPi,
                                    2 * halfPi, 709.9, -746.0, -38.5, 1e-160, -1e-310, 1e160, -1e300, 1e17};

class Draws {
 public:
  explicit Draws(unsigned seed) : random_(seed) {}

  double share() { return std::uniform_real_distribution(0.0, 1.0)(random_); }
  bool oneIn(unsigned count) { return random_() % count == 0; }
  double number() { return oneIn(2) ? singularPoints[random_() % singularPoints.size()] : 8 * share() - 4; }

  // From a point to a wide range, and often with a singular point at an end or just inside.
  Interval range() {
    const double a = number();
    if (oneIn(4)) return hull(Interval::point(a), Interval::point(number()));
    const double reach = (oneIn(2) ? 1 : std::abs(a)) * std::pow(10, -17 * share() * share());
    return {oneIn(3) ? a : a - reach * share(), oneIn(3) ? a : a + reach * share()};
  }

  double inside(Interval range) {
    if (oneIn(3)) return oneIn(2) ? range.low : range.high;
    if (!range.isBounded() || oneIn(3)) return std::clamp(number(), range.low, range.high);
    return std::clamp(std::lerp(range.low, range.high, share()), range.low, range.high);
  }

 private:
  std::mt19937 random_;
};

bool holds(Interval bounds, const Exact& x) { return bounds.low <= x && x <= bounds.high; }
bool holds(const Enclosure& enclosure, const Exact& x) {
  return isnan(x) ? enclosure.mayFault : holds(enclosure.value, x);
}

std::vector<Enclosure> encloseAll(const graph::Graph& graph, std::span<const NodeId> inputs,
                                  std::span<const NodeId> outputs, const Box& box) {
  enclosure::Encloser encloser(graph, inputs, outputs, [&](NodeId id) { return graph[id].has(graph::OnParameter); });
  graph::Evaluator constants(graph);
  encloser.read([&](NodeId id) { return constants.value(id); });
  std::vector<Enclosure> enclosures(outputs.size());
  encloser.enclose(box, enclosures);
  return enclosures;
}

std::vector<NodeId> inputsOf(const test::RandomProgram& program) {
  std::vector<NodeId> inputs;
  inputs.reserve(program.model.variables.size());
  for (const model::Variable& variable : program.model.variables) inputs.push_back(variable.node);
  return inputs;
}

std::vector<Enclosure> encloseAll(const test::RandomProgram& program, const Box& box) {
  return encloseAll(program.model.graph, inputsOf(program), program.outputs, box);
}

// The referee rounds too: to it, 1 + 1e-160 is 1.
Interval around(const Exact& x) {
  return {std::nextafter(static_cast<double>(x), -HUGE_VAL), std::nextafter(static_cast<double>(x), HUGE_VAL)};
}

}  // namespace

TEST_CASE("each function's enclosure holds its exact value and its computed one, and owns up to every fault") {
  Draws draws(1);
  const enclosure::ChainRule rule;
  for (const graph::OpDefinition& row : graph::allOperations()) {
    if (row.family != graph::Family::Function) continue;
    for (int trial = 0; trial < 3000; ++trial) {
      std::array<Enclosure, 3> x;
      for (std::size_t i = 0; i < row.arity; ++i) {
        Interval range = draws.range();
        if (draws.oneIn(10)) range.low = -HUGE_VAL;
        if (draws.oneIn(10)) range.high = HUGE_VAL;
        x[i].setConstant(draws.oneIn(30) ? Interval::point(draws.oneIn(2) ? HUGE_VAL : -HUGE_VAL) : range);
      }
      rule.function(row, x[0], x[1], x[2]);
      for (int point = 0; point < 4; ++point) {
        const double a = draws.inside(x[0].value);
        const double b = draws.inside(x[1].value);
        const bool computedOnly = x[0].isConstant() && x[1].isConstant();
        if (!holds(x[2], graph::apply(row.op, a, b)) || !(computedOnly || holds(x[2], test::exactly(row.op, a, b))))
          FAIL_CHECK(row.name << std::string(" at ") << a << ", " << b << " in trial " << trial);
      }
    }
  }
}

TEST_CASE("each function's inverse keeps all operands whose exact result is within the bounds") {
  Draws draws(2);
  for (const graph::OpDefinition& row : graph::allOperations()) {
    int narrowed = 0;
    for (int trial = 0; row.inverse != nullptr && trial < 4000; ++trial) {
      std::array<Interval, 2> ranges;
      for (std::size_t i = 0; i < row.arity; ++i) {
        ranges[i] = draws.oneIn(4) ? Interval::point(draws.number()) : draws.range();
        if (draws.oneIn(6)) ranges[i].low = -HUGE_VAL;
        if (draws.oneIn(6)) ranges[i].high = HUGE_VAL;
      }
      const double a = draws.inside(ranges[0]);
      const double b = draws.inside(ranges[1]);
      const Exact result = test::exactly(row.op, a, b);
      if (isnan(result)) continue;
      const bool isExactZero = result == 0 && row.op != Op::Exp && row.op != Op::Power;  // those two underflow
      Interval bounds = isExactZero ? Interval{} : around(result);
      if (draws.oneIn(2)) bounds = hull(bounds, draws.range());
      const std::array before = ranges;
      row.inverse(bounds, ranges[0], ranges[1]);
      if (!ranges[0].contains(a) || !ranges[1].contains(b))
        FAIL_CHECK(row.name << std::string(" at ") << a << ", " << b << " in trial " << trial);
      narrowed += ranges != before ? 1 : 0;
    }
    CHECK((row.inverse == nullptr || narrowed > 100));
  }
}

TEST_CASE("over random programs, contraction keeps a point that meets the demands") {
  int narrowed = 0;
  for (unsigned seed = 0; seed < 600; ++seed) {
    const test::RandomProgram program(seed, false);
    const graph::Graph& graph = program.model.graph;
    Draws draws(seed);
    Box box(test::parameterCount, {-4, 4});
    const std::array point{8 * draws.share() - 4, 8 * draws.share() - 4, 8 * draws.share() - 4};
    auto varies = [&](NodeId id) { return graph[id].has(graph::OnParameter); };
    graph::Evaluator evaluator(graph, {point.begin(), point.end()});
    std::map<NodeId, double> constants;
    for (NodeId id = 0; id < graph.size(); ++id) {
      if (!varies(id)) constants[id] = evaluator.number(id);
    }
    enclosure::Contractor contractor(graph, inputsOf(program), program.outputs, varies);
    contractor.read([&](NodeId id) { return evaluator.value(id); });
    contractor.start(box);
    bool kept = true;
    for (int round = 0; kept && round < 3; ++round) {
      contractor.forward();
      for (std::size_t i = 0; kept && i < program.outputs.size(); ++i) {
        if (!draws.oneIn(8)) continue;
        const Exact value = test::exactValue(graph, program.outputs[i], point, constants);
        const double computed = evaluator.number(program.outputs[i]);
        if (!isnan(value) && !std::isnan(computed))
          kept = contractor.demand(i, hull(around(value), Interval::point(computed)));
      }
      kept = kept && contractor.backward(box);
    }
    for (std::size_t i = 0; i < box.size(); ++i) {
      if (!kept || !box[i].contains(point[i])) FAIL_CHECK("seed " << seed << " input " << i);
      narrowed += box[i].width() < 1 ? 1 : 0;
    }
  }
  CHECK(narrowed > 200);
}

TEST_CASE("over random programs and boxes, values, centres and slopes hold the exact ones") {
  int bounded = 0;
  for (unsigned seed = 0; seed < 100; ++seed) {
    test::RandomProgram program(seed, false);
    program.outputs.resize(program.model.graph.size());
    std::iota(program.outputs.begin(), program.outputs.end(), NodeId{0});
    Draws draws(seed);
    const Box box{draws.range(), draws.range(), draws.range()};
    const std::vector<Enclosure> enclosures = encloseAll(program, box);
    graph::Evaluator evaluator(program.model.graph, {draws.inside(box[0]), draws.inside(box[1]), draws.inside(box[2])});
    std::map<NodeId, double> constants;
    for (NodeId i : program.outputs) {
      const Enclosure& enclosure = enclosures[i];
      auto at = [&](const std::array<double, 3>& x) { return test::exactValue(program.model.graph, i, x, constants); };
      if (enclosure.isConstant()) {
        if (!holds(enclosure, evaluator.number(i))) FAIL_CHECK("the constant, seed " << seed << " node " << i);
        constants[i] = enclosure.value.low;
        continue;
      }
      const Exact centre = at({box[0].midpoint(), box[1].midpoint(), box[2].midpoint()});
      if (!isnan(centre) && !holds(enclosure.centre, centre))
        FAIL_CHECK("the centre, seed " << seed << " output " << i);
      for (std::size_t along = 0; along < box.size(); ++along) {
        const std::array from{draws.inside(box[0]), draws.inside(box[1]), draws.inside(box[2])};
        std::array to = from;
        to[along] = draws.inside(box[along]);
        const Exact first = at(from);
        const Exact second = at(to);
        if (!holds(enclosure, first)) FAIL_CHECK("the value, seed " << seed << " output " << i);
        if (from == to || !isfinite(first) || !isfinite(second)) continue;
        const Exact run = Exact(to[along]) - from[along];
        const Exact slope = (second - first) / run;
        const Exact doubt = (1 + abs(first) + abs(second)) * 1e-70 / abs(run);  // the referee's own rounding
        if (slope + doubt < enclosure.slope(along).low || slope - doubt > enclosure.slope(along).high)
          FAIL_CHECK("a slope, seed " << seed << " output " << i);
        bounded += enclosure.slope(along).isBounded() && slope != 0 ? 1 : 0;
      }
    }
  }
  CHECK(bounded > 1000);
}

TEST_CASE("programs with loops and lists stay inside their enclosures") {
  int narrow = 0;
  for (unsigned seed = 0; seed < 600; ++seed) {
    test::RandomProgram program(seed, true);
    Draws draws(seed);
    Box box(test::parameterCount);
    for (Interval& range : box) {
      range.low = 6 * draws.share() - 2;
      range.high = range.low + std::pow(10, -4 * draws.share());
    }
    const std::vector<Enclosure> enclosures = encloseAll(program, box);
    graph::Evaluator evaluator(program.model.graph, {draws.inside(box[0]), draws.inside(box[1]), draws.inside(box[2])});
    for (std::size_t i = 0; i < enclosures.size(); ++i) {
      if (!holds(enclosures[i], evaluator.number(program.outputs[i]))) FAIL_CHECK("seed " << seed << " output " << i);
      narrow += enclosures[i].value.width() < 1 && !enclosures[i].mayFault ? 1 : 0;
    }
  }
  CHECK(narrow > 5000);
}

TEST_CASE("an extreme and an integral inside a formula are enclosed with their slopes") {
  // Over 0 .. p, t * (p - t) has the top p^2 / 4 and the area p^3 / 6.
  graph::Graph graph;
  graph::Builder builder(graph, graph::Style::Simplified);
  const NodeId p = builder.variable(Op::Parameter, 0);
  std::vector<NodeId> outputs;
  for (graph::ProcedureKind kind : {graph::ProcedureKind::Highest, graph::ProcedureKind::Integral}) {
    const graph::Binder binder = builder.newBinder();
    const NodeId t = builder.bound(binder);
    const NodeId arch = builder.make(Op::Multiply, {t, builder.make(Op::Subtract, {p, t})});
    outputs.push_back(builder.make(Op::Pick, {builder.call({kind}, {builder.constant(0), p}, binder, {arch})}));
  }
  for (double width : {1.0, 1e-2, 1e-4}) {
    const std::vector<Enclosure> enclosures = encloseAll(graph, std::array{p}, outputs, {{3, 3 + width}});
    for (double x : {3.0, 3 + width}) {
      CHECK(enclosures[0].value.contains(x * x / 4));
      CHECK(enclosures[0].slope(0).contains(x / 2));
      CHECK(enclosures[1].value.contains(x * x * x / 6));
      CHECK(enclosures[1].slope(0).contains(x * x / 2));
    }
    CHECK(enclosures[0].value.width() < 3 * 1.5 * width);
    CHECK(enclosures[1].value.width() < 3 * 4.5 * width);
  }
}
