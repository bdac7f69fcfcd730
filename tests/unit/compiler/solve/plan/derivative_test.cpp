#include "compiler/solve/plan/derivative.h"

#include <doctest/doctest.h>

#include <cmath>
#include <functional>

#include "compiler/model/graph/traversal.h"

using namespace camc;
using graph::NodeId;
using graph::Op;

namespace {

using Formula = std::function<NodeId(graph::Builder&, NodeId x)>;

struct Slopes {
  double exact;
  double byDifferences;
};

Slopes slopesAt(const Formula& formula, double at) {
  graph::Graph graph;
  graph::Builder builder(graph, graph::Style::Simplified);
  NodeId x = builder.variable(Op::Unknown, 0);
  std::array y{formula(builder, x)};
  std::vector<NodeId> steps = graph::reachable(graph, y, [](NodeId) { return true; }, graph::Bodies::Enter);
  NodeId slope = plan::differentiate(builder, steps, y, x).front();
  auto value = [&](NodeId node, double point) { return graph::Evaluator(graph, {point}).number(node); };
  constexpr double step = 1e-6;
  return {slope == graph::noNode ? 0 : value(slope, at),
          (value(y[0], at + step) - value(y[0], at - step)) / (2 * step)};
}

void checkSlope(const Formula& formula, double at) {
  Slopes slopes = slopesAt(formula, at);
  CHECK(slopes.exact == doctest::Approx(slopes.byDifferences).epsilon(1e-7));
}

}  // namespace

TEST_CASE("each arithmetic operation has the derivative that differences give") {
  for (const graph::OpDefinition& row : graph::allOperations()) {
    if (row.family != graph::Family::Function) continue;
    CAPTURE(row.name);
    checkSlope(
        [&row](graph::Builder& builder, NodeId x) {
          NodeId square = builder.make(Op::Multiply, {x, x});
          return row.arity == 2 ? builder.make(row.op, {square, builder.make(Op::Cos, {x})})
                                : builder.make(row.op, {square});
        },
        row.op == Op::Acosh ? 1.2 : 0.6);
  }
}

TEST_CASE("loops and lists are differentiated element by element") {
  for (Op op : {Op::Sum, Op::Product, Op::Least, Op::Greatest, Op::Collect}) {
    checkSlope(
        [op](graph::Builder& builder, NodeId x) {
          graph::Binder binder = builder.newBinder();
          std::vector body{builder.make(Op::Sin, {builder.make(Op::Add, {builder.bound(binder), x})})};
          if (op == Op::Collect) body.push_back(builder.make(Op::Less, {body[0], builder.constant(0)}));
          NodeId loop = builder.loop(op, builder.constant(7), binder, body);
          return op == Op::Collect ? builder.make(Op::At, {loop, builder.constant(1)}) : loop;
        },
        0.3);
  }
}

TEST_CASE("a high power is flat at zero, not a fault") {
  CHECK(slopesAt([](graph::Builder& builder, NodeId x) { return builder.make(Op::Power, {x, builder.constant(10.5)}); },
                 0)
            .exact == 0);
}

TEST_CASE("what passes through the runtime is left to differences") {
  Slopes slopes = slopesAt(
      [](graph::Builder& builder, NodeId x) {
        graph::Binder binder = builder.newBinder();
        NodeId call =
            builder.call({graph::ProcedureKind::Integral}, {builder.constant(0), x}, binder, {builder.bound(binder)});
        return builder.make(Op::Pick, {call}, graph::valueResult);
      },
      3);
  CHECK(std::isnan(slopes.exact));
  CHECK(slopes.byDifferences == doctest::Approx(3));
}
