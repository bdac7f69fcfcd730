#include "compiler/elaborate/calls/continuous_ranges.h"

#include <algorithm>
#include <cmath>

#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/expressions/written_forms.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/frequencies.h"
#include "compiler/elaborate/typing/temperatures.h"
#include "compiler/model/graph/conditions.h"

namespace camc::calls {

using namespace state;
using namespace typing;
using namespace expressions;

namespace {

// Variables whose ranges do not depend on each other. They are searched together, as the inputs of one binder.
struct VariableBox {
  graph::Binder binder = 0;
  std::vector<NodeId> ends;  // from and to, for each variable
};

// Empty unless the call is a formula with nothing but `for x in a .. b` after it.
std::span<const Expr> rangeClauses(const Expr& call) {
  if (call.operands.size() != 1 || call.operands[0].kind != ExprKind::Generator) return {};
  const std::span<const Expr> clauses = std::span(call.operands[0].operands).subspan(1);
  auto isPlainRange = [](const Expr& clause) {
    return clause.kind == ExprKind::For && clause.operands[0].kind == ExprKind::Range &&
           clause.operands[0].operands.size() == 2;
  };
  return std::ranges::all_of(clauses, isPlainRange) ? clauses : std::span<const Expr>();
}

// Adds a clause's variable to the last box, or to a new one if its range moves with that box's variables.
Value addVariable(Context& context, const Expr& clause, const Scope* scope, OverRange what, Span call,
                  std::vector<VariableBox>& boxes) {
  graph::Builder& builder = context.builder;
  std::vector<Value> ends;
  std::vector<Span> spans;
  for (const Expr& end : clause.operands[0].operands) {
    ends.push_back(expectSingle(context,
                                expectNumber(context, evaluate(context, end, scope), end.span, "the end of a range"),
                                end.span, "the end of a range"));
    spans.push_back(end.span);
  }
  Value across = commonType(context, ends, spans, "a range cannot have both {0} and {1}");
  if (!across.usable()) return across;
  auto movesWithBox = [&](const Value& end) { return builder.graph().dependsOn(end.node(), boxes.back().binder); };
  if (boxes.empty() || std::ranges::any_of(ends, movesWithBox)) boxes.push_back({builder.newBinder()});
  VariableBox& box = boxes.back();

  context.at(call);
  const char* endless = "the ends of a continuous range must be finite";
  const NodeId x = builder.bound(box.binder, static_cast<std::uint32_t>(box.ends.size() / 2));
  // A node of its own, so that it can carry the unit in which a message shows a place in the range.
  const NodeId from = builder.make(Op::Hold, {finite(context, ends[0].node(), endless)});
  NodeId to = finite(context, ends[1].node(), endless);
  if (what != OverRange::Integral)
    to = context.ensure(builder.make(Op::LessEqual, {from, to}), to,
                        "this range is empty: its first end is above its second");
  for (NodeId node : {x, from}) builder.setUnit(node, usualUnit(context, across.dimension));
  box.ends.insert(box.ends.end(), {from, to});
  Value variable = Value::number(x, across.dimension);
  variable.turning = across.turning;
  return variable;
}

Value rootOf(Context& context, const Expr& call, const Scope* scope, const Value& x, const VariableBox& box) {
  graph::Builder& builder = context.builder;
  const Expr& equation = withoutBrackets(call.operands[0].operands[0]);
  std::vector<Value> sides;
  sides.reserve(equation.operands.size());
  const std::vector spans{equation.operands[0].span, equation.operands[1].span};
  for (const Expr& side : equation.operands)
    sides.push_back(expectNumber(context, evaluate(context, side, scope), side.span, "each side of an equation"));
  Value common = commonType(context, sides, spans, "{0} cannot be equal to {1}");
  if (!common.usable()) return common;
  warnOfMixedFrequencies(context, sides, spans, Meeting::Compared);
  return elementwise(context, sides, call.span, x, [&](std::span<const NodeId> row) {
    const NodeId gap = builder.make(Op::Subtract, row);
    const NodeId search = builder.call({graph::ProcedureKind::Root}, box.ends, box.binder,
                                       {gap, row[0], graph::statedError(builder, gap)});
    return builder.make(Op::Pick, {search}, graph::valueResult);
  });
}

}  // namespace

Value callOverRange(Context& context, const Expr& call, const Scope* scope, OverRange what) {
  graph::Builder& builder = context.builder;
  const std::string& name = call.name.text;
  const std::span<const Expr> clauses = rangeClauses(call);
  if (what == OverRange::Root && (clauses.size() != 1 || !isOneEquation(call.operands[0].operands[0]))) {
    return context.fail(
        error("wrong-arguments", call.span, "`root` takes one equation over one range, with no step or filter")
            .hint("write `root(a == b for x in low .. high)`; for a square root write `sqrt(x)`"));
  }
  if (clauses.empty()) {
    return context.fail(
        error("wrong-arguments", call.span,
              fmt::format("`{}` takes one formula over a range, with no step or filter", name))
            .hint(fmt::format("write `{}(f(x) for x in a .. b)`; for a list use `max`, `min` or `sum`", name)));
  }
  if (what == OverRange::Integral && clauses.size() > 1) {
    return context.fail(
        error("wrong-arguments", clauses[1].span, "`integral` takes one range")
            .hint("for an area, nest them: `integral(integral(f(x, y) for y in c .. d) for x in a .. b)`"));
  }
  std::vector<VariableBox> boxes;
  Value x;
  for (const Expr& clause : clauses) {
    x = addVariable(context, clause, scope, what, call.span, boxes);
    if (!x.usable()) return x;
    scope = context.binding(clause.name.text, clause.name.span, x, scope);
  }
  if (what == OverRange::Root) return rootOf(context, call, scope, x, boxes.front());
  const Expr& formula = call.operands[0].operands[0];
  const Value y =
      expectNumber(context, evaluate(context, formula, scope), formula.span, fmt::format("the formula in `{}`", name));
  Value like = y;
  if (what == OverRange::Integral && isPoint(context, y)) return refusePoint(context, y, formula.span, "be integrated");
  if (what == OverRange::Integral)
    like.dimension = context.dimensions.multiply(y.dimension, differenceOf(context, x.dimension));
  const auto kind = what == OverRange::Integral ? graph::ProcedureKind::Integral : graph::ProcedureKind::Highest;
  return elementwise(context, {y}, call.span, like, [&](std::span<const NodeId> row) {
    auto facing = [&](NodeId node) { return what == OverRange::Lowest ? builder.make(Op::Negate, {node}) : node; };
    NodeId result = facing(row[0]);
    for (auto box = boxes.rbegin(); box != boxes.rend(); ++box)
      result = builder.make(Op::Pick, {builder.call({kind}, box->ends, box->binder, {result})}, graph::valueResult);
    return facing(result);
  });
}

NodeId finite(Context& context, NodeId value, const char* message) {
  graph::Builder& builder = context.builder;
  if (!builder[value].has(graph::MayBeInfinite)) return value;
  return context.ensure(builder.make(Op::Less, {builder.make(Op::Abs, {value}), builder.constant(HUGE_VAL)}), value,
                        message);
}

}  // namespace camc::calls
