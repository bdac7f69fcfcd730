#include "compiler/elaborate/calls/continuous_ranges.h"

#include <cmath>

#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"

namespace camc::calls {

using namespace state;
using namespace typing;
using namespace expressions;

namespace {

const Expr* rangeClause(const Expr& call) {
  if (call.operands.size() != 1 || call.operands[0].kind != ExprKind::Generator ||
      call.operands[0].operands.size() != 2)
    return nullptr;
  const Expr& clause = call.operands[0].operands[1];
  bool fits = clause.kind == ExprKind::For && clause.operands[0].kind == ExprKind::Range &&
              clause.operands[0].operands.size() == 2;
  return fits ? &clause : nullptr;
}

}  // namespace

Value callOverRange(Context& context, const Expr& call, const Scope* scope, OverRange what) {
  graph::Builder& builder = context.builder;
  const std::string& name = call.name.text;
  const Expr* clause = rangeClause(call);
  if (clause == nullptr) {
    return context.fail(
        error("wrong-arguments", call.span,
              fmt::format("`{}` takes one formula over a range, with no step or filter", name))
            .hint(fmt::format("write `{}(f(x) for x in a .. b)`; for a list use `max`, `min` or `sum`", name)));
  }
  std::vector<Value> ends;
  std::vector<Span> spans;
  for (const Expr& end : clause->operands[0].operands) {
    ends.push_back(expectSingle(context,
                                expectNumber(context, evaluate(context, end, scope), end.span, "the end of a range"),
                                end.span, "the end of a range"));
    spans.push_back(end.span);
  }
  Value across = commonType(context, ends, spans, "a range cannot have both {0} and {1}");
  if (!across.usable()) return across;
  graph::Binder binder = builder.newBinder();
  Value x = Value::number(builder.bound(binder), across.dimension);
  UnitId unit = usualUnit(context, across.dimension);
  builder.setUnit(x.node(), unit);
  const Expr& formula = call.operands[0].operands[0];
  Value y = evaluate(context, formula, context.binding(clause->name.text, clause->name.span, x, scope));
  y = expectNumber(context, y, formula.span, fmt::format("the formula in `{}`", name));
  Value like = y;
  if (what == OverRange::Integral) like.dimension = context.dimensions.multiply(y.dimension, across.dimension);
  return elementwise(context, {y}, call.span, like, [&](std::span<const NodeId> row) {
    const char* endless = "the ends of a continuous range must be finite";
    NodeId from = builder.make(Op::Hold, {finite(context, ends[0].node(), endless)});
    NodeId to = finite(context, ends[1].node(), endless);
    builder.setUnit(from, unit);
    if (what != OverRange::Integral)
      to = context.ensure(builder.make(Op::LessEqual, {from, to}), to,
                          "this range is empty: its first end is above its second");
    auto facing = [&](NodeId node) { return what == OverRange::Lowest ? builder.make(Op::Negate, {node}) : node; };
    graph::Operation operation{what == OverRange::Integral ? graph::OperationKind::Integral
                                                           : graph::OperationKind::Highest};
    return facing(
        builder.make(Op::Pick, {builder.call(operation, {from, to}, binder, {facing(row[0])})}, graph::valueResult));
  });
}

NodeId finite(Context& context, NodeId value, const char* message) {
  graph::Builder& builder = context.builder;
  if (!builder[value].has(graph::MayBeInfinite)) return value;
  return context.ensure(builder.make(Op::Less, {builder.make(Op::Abs, {value}), builder.constant(HUGE_VAL)}), value,
                        message);
}

}  // namespace camc::calls
