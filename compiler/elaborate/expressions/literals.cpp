#include "compiler/elaborate/expressions/literals.h"

#include <array>
#include <cmath>

#include "compiler/elaborate/expressions/generators.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/frequencies.h"
#include "compiler/elaborate/typing/units.h"

namespace camc::expressions {

using namespace state;
using namespace typing;

namespace {

bool isBelowAbsoluteZero(const ResolvedUnit& unit, double reading) {
  constexpr double rounding = 1e-12;
  return unit.icePoint && unit.toSi(reading) < -rounding;
}

Value refuseAsTooCold(Context& context, Span span) {
  return context.fail(error("out-of-range", span, "this temperature is below absolute zero, -273.15 °C or -459.67 °F")
                          .hint("a fall in temperature is a difference, in `K` or `°R`"));
}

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
  for (NodeId node : numbers.nodes) {
    const std::optional<double> known = unit.icePoint ? context.builder.known(node) : std::nullopt;
    if (known && isBelowAbsoluteZero(unit, *known)) return refuseAsTooCold(context, expr.span);
  }
  Value scaled = withUnit(context, numbers, unit, expr.span);
  scaled.turning = turningOfLiteral(context, scaled, expr.span);
  for (NodeId node : scaled.nodes) context.builder.setUnit(node, unit.display);
  return scaled;
}

}  // namespace

Value withUnit(Context& context, Value numbers, const ResolvedUnit& unit, Span span) {
  const Value like = Value::number(noNode, unit.dimension);
  auto apply = [&](Op op, double constant) {
    numbers = elementwise(context, op, {numbers, Value::number(context.builder.constant(constant))}, span, like);
  };
  if (unit.icePoint) apply(Op::Subtract, *unit.icePoint);
  apply(Op::Multiply, unit.scale);
  if (unit.icePoint) apply(Op::Add, model::DisplayUnit::icePointInSi);
  numbers.written = unit.display;
  return numbers;
}

Value evaluateNumber(Context& context, const Expr& expr, const Scope* scope, double sign) {
  std::optional<ResolvedUnit> unit = expr.unit ? resolveShownUnit(context, *expr.unit, scope, &expr) : ResolvedUnit();
  if (!unit) return {};
  if (!std::isfinite(expr.number * unit->scale)) {
    return context.fail(error("bad-unit", expr.span, "this is too large to compute with once it is in SI units"));
  }
  if (isBelowAbsoluteZero(*unit, sign * expr.number)) return refuseAsTooCold(context, expr.span);
  context.at(expr.span);
  Value value = Value::number(context.builder.constant(unit->toSi(sign * expr.number)), unit->dimension);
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
  std::optional<ResolvedUnit> unit = resolveShownUnit(context, *expr.unit, scope, &expr);
  return unit ? applyUnit(context, list, expr, *unit) : Value();
}

}  // namespace camc::expressions
