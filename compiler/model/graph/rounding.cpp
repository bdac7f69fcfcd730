#include "compiler/model/graph/rounding.h"

#include <limits>

#include "compiler/model/graph/operations.h"

namespace camc::graph {

NodeId startOfLevel(Builder& builder, Op op, NodeId level) {
  const double below = op == Op::Floor ? 0 : op == Op::Round ? 0.5 : 1;
  const NodeId exact = builder.make(Op::Subtract, {level, builder.constant(below)});
  // A half is rounded away from zero.
  if (op == Op::Round) return builder.make(Op::Multiply, {exact, builder.constant(1 - roundingDrift)});
  const NodeId drift = builder.make(Op::Multiply, {builder.make(Op::Abs, {exact}), builder.constant(roundingDrift)});
  const NodeId snapped = builder.make(Op::Max, {drift, builder.constant(std::numeric_limits<double>::min())});
  return builder.make(op == Op::Floor ? Op::Subtract : Op::Add, {exact, snapped});
}

}  // namespace camc::graph
