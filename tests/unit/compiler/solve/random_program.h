// Seeded random programs that use every operation, with the awkward numbers among their constants.
#pragma once

#include <cmath>
#include <random>

#include "compiler/model/graph/builder.h"
#include "compiler/model/model.h"

namespace camc::test {

using graph::NodeId;
using graph::Op;

inline constexpr std::uint32_t parameterCount = 3;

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

  // A place in a rising table, read as `interpolate` reads it, with other work in between.
  NodeId lookUp(NodeId x, NodeId other) {
    const NodeId table =
        builder_.data(std::make_shared<std::vector<double>>(std::vector{-2.0, -0.5, 0.0, 0.1, 1.0, 3.0}));
    const NodeId passed = builder_.make(Op::Locate, {table, x});
    const NodeId left = builder_.make(Op::At, {table, builder_.make(Op::Subtract, {passed, builder_.constant(1)})});
    numbers_.push_back(builder_.make(Op::Multiply, {x, other}));
    const NodeId width = builder_.make(Op::Subtract, {builder_.make(Op::At, {table, passed}), left});
    const NodeId share = builder_.make(Op::Divide, {builder_.make(Op::Subtract, {x, left}), width});
    const NodeId result = builder_.make(Op::Add, {share, numbers_.back()});
    if (!builder_[numbers_.back()].closed()) numbers_.pop_back();
    return result;
  }

  NodeId number(int depth) {
    if (depth <= 0) {
      if (!positions_.empty() && below(2) == 0) return positions_[below(positions_.size())];
      if (below(4) > 0) return numbers_[below(below(3) > 0 ? parameterCount : numbers_.size())];
      return builder_.constant(below(20) == 0 ? HUGE_VAL : value());
    }
    switch (below(withLoops_ ? 14 : 10)) {
      case 0:
      case 1:
      case 2: return builder_.make(anyFunction(1), {number(depth - 1)});
      case 3:
      case 4: return builder_.make(Op::Select, {condition(depth - 1), number(depth - 1), number(depth - 1)});
      case 5: return below(4) > 0 ? number(0) : builder_.make(Op::Ensure, {condition(0), number(depth - 1)});
      case 10: return loop(between(Op::Sum, Op::Greatest), depth);
      case 11: return builder_.make(Op::At, {list(depth), builder_.constant(static_cast<double>(below(3)))});
      case 12: return builder_.make(Op::Length, {list(depth)});
      case 13: return lookUp(number(depth - 1), number(depth - 1));
      default: return builder_.make(anyFunction(2), {number(depth - 1), number(depth - 1)});
    }
  }

  std::mt19937 random_;
  graph::Builder builder_;
  bool withLoops_;
  std::vector<NodeId> numbers_;
  std::vector<NodeId> positions_;
};

}  // namespace camc::test
