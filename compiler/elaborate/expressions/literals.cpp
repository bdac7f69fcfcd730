#include "compiler/elaborate/expressions/literals.h"

#include <array>
#include <cmath>

#include "compiler/elaborate/expressions/generators.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/frequencies.h"
#include "compiler/elaborate/typing/units.h"

namespace camc::expressions {

using namespace state;
using namespace typing;

namespace {

Value applyUnit(Context& context, const Value& list, const Expr& expr, const ResolvedUnit& unit) {
  if (list.sort == Sort::Tuple) {
    std::vector<Value> rows;
    for (const Value& row : *list.items) rows.push_back(applyUnit(context, row, expr, unit));
    return listOf(context, rows, std::array{expr.span});
  }
  Value numbers = expectNumber(context, list, expr.span, "a list before a unit");
  if (numbers.usable() && !numbers.anyDimension && (numbers.dimension != plainNumber || numbers.written != none)) {
    return context.fail(error("dimension-mismatch", expr.unit->span, "the elements of this list have a unit already")
                            .hint("write the unit either on each element or once after the list"));
  }
  Value like = Value::number(context.builder.constant(unit.scale), unit.dimension);
  Value scaled = elementwise(context, Op::Multiply, {numbers, like}, expr.span, like);
  scaled.written = unit.display;
  scaled.turning = turningOfLiteral(context, scaled, expr.span);
  for (NodeId node : scaled.nodes) context.builder.setUnit(node, unit.display);
  return scaled;
}

}  // namespace

Value evaluateNumber(Context& context, const Expr& expr, const Scope* scope) {
  std::optional<ResolvedUnit> unit = expr.unit ? resolveUnit(context, *expr.unit, scope, &expr) : ResolvedUnit();
  if (!unit) return {};
  if (!std::isfinite(expr.number * unit->scale)) {
    return context.fail(error("bad-unit", expr.span, "this is too large to compute with once it is in SI units"));
  }
  context.at(expr.span);
  Value value = Value::number(context.builder.constant(expr.number * unit->scale), unit->dimension);
  context.builder.setUnit(value.node(), unit->display);
  value.anyDimension = !expr.unit && expr.number == 0;
  value.written = expr.unit ? unit->display : none;
  value.turning = turningOfLiteral(context, value, expr.span);
  return value;
}

Value evaluateList(Context& context, const Expr& expr, const Scope* scope) {
  Value list;
  if (expr.operands.size() == 1 && expr.operands[0].kind == ExprKind::Generator) {
    list = buildList(context, expr.operands[0], scope);
  } else {
    std::vector<Value> items;
    std::vector<Span> spans;
    for (const Expr& item : expr.operands) {
      items.push_back(evaluate(context, item, scope));
      spans.push_back(item.span);
    }
    context.at(expr.span);
    list = listOf(context, items, spans);
  }
  if (!expr.unit) return list;
  std::optional<ResolvedUnit> unit = resolveUnit(context, *expr.unit, scope, &expr);
  return unit ? applyUnit(context, list, expr, *unit) : Value();
}

}  // namespace camc::expressions
