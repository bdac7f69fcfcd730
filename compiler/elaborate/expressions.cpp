#include "compiler/elaborate/expressions.h"

#include <algorithm>
#include <cmath>

#include "compiler/elaborate/calls.h"
#include "compiler/elaborate/generators.h"
#include "compiler/elaborate/lists.h"
#include "compiler/elaborate/names.h"
#include "compiler/elaborate/operators.h"
#include "compiler/elaborate/units.h"

namespace camc::elaborate {
namespace {

Value wrongSort(Context& context, const Value& value, Span span, std::string_view what, std::string_view wanted) {
  Diagnostic wrong =
      error("wrong-type", span, fmt::format("{} must be {}, but this is {}", what, wanted, describe(context, value)));
  if (value.sort == Sort::Instance)
    wrong.hint(fmt::format("name one of its fields, as in `{}.…`", context.quote(span)));
  if (value.sort == Sort::Bool)
    wrong.hint(fmt::format("for a number write `if {} then 1 else 0`", context.quote(span)));
  if (value.sort == Sort::Number && wanted == "a condition")
    wrong.hint(fmt::format("compare it with something, as in `{} > 0`", context.quote(span)));
  return context.fail(wrong);
}

Value evaluateNumber(Context& context, const Expr& expr, const Scope* scope) {
  std::optional<ResolvedUnit> unit = expr.unit ? resolveUnit(context, *expr.unit, scope, &expr) : ResolvedUnit();
  if (!unit) return {};
  if (!std::isfinite(expr.number * unit->scale)) {
    return context.fail(error("bad-unit", expr.span, "this is too large to compute with once it is in SI units"));
  }
  context.at(expr.span);
  Value value = Value::number(context.builder.constant(expr.number * unit->scale), unit->dimension);
  context.builder.setUnit(value.node(), unit->display);
  value.wild = !expr.unit && expr.number == 0;
  value.written = expr.unit ? unit->display : none;
  return value;
}

Value applyUnit(Context& context, const Value& list, const Expr& expr, const ResolvedUnit& unit) {
  if (list.sort == Sort::Tuple) {
    std::vector<Value> rows;
    for (const Value& row : *list.items) rows.push_back(applyUnit(context, row, expr, unit));
    return listOf(context, rows, std::array{expr.span});
  }
  Value numbers = expectNumber(context, list, expr.span, "a list before a unit");
  if (numbers.usable() && !numbers.wild && (numbers.dimension != plainNumber || numbers.written != none)) {
    return context.fail(error("dimension-mismatch", expr.unit->span, "the elements of this list have a unit already")
                            .hint("write the unit either on each element or once after the list"));
  }
  Value like = Value::number(context.builder.constant(unit.scale), unit.dimension);
  Value scaled = elementwise(context, Op::Multiply, {numbers, like}, expr.span, like);
  scaled.written = unit.display;
  for (NodeId node : scaled.nodes) context.builder.setUnit(node, unit.display);
  return scaled;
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

constexpr const char* unlikeBranches = "this `if` gives {0} in one case and {1} in the other";

// Only the branch that is taken counts, so the other may need absent inputs; but it is still read for mistakes.
Value takeBranch(Context& context, const Expr& expr, const Scope* scope, bool first, bool structural) {
  const Expr& other = expr.operands[first ? 2 : 1];
  Value value = evaluate(context, expr.operands[first ? 1 : 2], scope);
  value.definition = none;
  value.structural = value.structural && structural;
  if (value.sort == Sort::Number && value.wild) {
    Value untaken = context.speculate([&] { return evaluate(context, other, scope); });
    if (untaken.sort == Sort::Number && !untaken.wild) {
      value.dimension = untaken.dimension;
      value.wild = false;
    }
  }
  if (context.inLibrary(expr.span)) return value;
  // A choice by option may well give another dimension; a choice by number must not.
  context.defer(structural ? Checking::Names : Checking::NamesAndUnits, [&context, &expr, &other, scope, first, value] {
    Value untaken = evaluate(context, other, scope);
    if (value.sort != Sort::Number || untaken.sort != Sort::Number) return;
    commonType(context, first ? std::vector{value, untaken} : std::vector{untaken, value},
               std::array{expr.operands[1].span, expr.operands[2].span}, unlikeBranches);
  });
  return value;
}

// `explain` moves the inputs, and must notice when that would have led to the other branch.
Value tiedToBranch(Context& context, Value value, const Value& condition) {
  bool explaining = context.options.working && !context.options.plots;
  if (!explaining || condition.structural || value.sort != Sort::Number) return value;
  graph::Builder& builder = context.builder;
  NodeId stays = builder.known(condition.node()) != 0 ? condition.node() : builder.make(Op::Not, {condition.node()});
  std::uint32_t requirement = context.addRequirement({.message = "this `if` takes its other branch"});
  for (NodeId& node : value.nodes) {
    UnitId unit = builder[node].unit;
    node = builder.make(Op::Ensure, {stays, node}, requirement);
    builder.setUnit(node, unit);
  }
  return value;
}

Value evaluateIf(Context& context, const Expr& expr, const Scope* scope) {
  Value condition =
      expectBool(context, evaluate(context, expr.operands[0], scope), expr.operands[0].span, "what follows `if`");
  if (condition.sort == Sort::Absent) return condition;
  if (condition.usable() && !condition.isList()) {
    if (std::optional<double> known = context.builder.known(condition.node())) {
      return tiedToBranch(context, takeBranch(context, expr, scope, *known != 0, condition.structural), condition);
    }
  }
  if (!condition.usable()) {
    for (const Expr& branch : std::span(expr.operands).subspan(1)) {
      if (context.inLibrary(expr.span)) break;
      context.defer(Checking::Names, [&context, &branch, scope] { evaluate(context, branch, scope); });
    }
    return {};
  }
  std::vector branches{evaluate(context, expr.operands[1], scope), evaluate(context, expr.operands[2], scope)};
  if (std::optional<Value> unusable = firstUnusable(branches)) return *unusable;
  if (!branches[0].inGraph() || !branches[1].inGraph()) {
    return context.fail(
        error("not-constant", expr.operands[0].span, "a choice between texts or instances must be known before solving")
            .hint("put the `if` around the numbers that depend on the choice"));
  }
  Value like = commonType(context, branches, std::array{expr.operands[1].span, expr.operands[2].span}, unlikeBranches);
  return like.usable() ? elementwise(context, Op::Select, {condition, branches[0], branches[1]}, expr.span, like)
                       : like;
}

}  // namespace

Value evaluate(Context& context, const Expr& expr, const Scope* scope) {
  context.spend(expr.span);
  context.at(expr.span);
  switch (expr.kind) {
    case ExprKind::Error: return {};
    case ExprKind::Number: return evaluateNumber(context, expr, scope);
    case ExprKind::Bool: return Value::boolean(context.builder.constant(expr.number));
    case ExprKind::Text: return {.sort = Sort::Text, .text = expr.name.text};
    case ExprKind::Name: return evaluateName(context, expr, scope);
    case ExprKind::List: return evaluateList(context, expr, scope);
    case ExprKind::Group: return evaluate(context, expr.operands[0], scope);
    case ExprKind::Field: return evaluateField(context, expr, scope);
    case ExprKind::Index: return evaluateIndex(context, expr, scope);
    case ExprKind::Call: return evaluateCall(context, expr, scope);
    case ExprKind::FieldCall: return evaluateFieldCall(context, expr, scope);
    case ExprKind::Negate:
    case ExprKind::Not: return evaluateUnary(context, expr, scope);
    case ExprKind::Binary: return evaluateBinary(context, expr, scope);
    case ExprKind::Compare: return evaluateComparison(context, expr, scope);
    case ExprKind::If: return evaluateIf(context, expr, scope);
    case ExprKind::Generator: return buildList(context, expr, scope);
    case ExprKind::Range: return evaluateRange(context, expr, scope);
    default: return {};
  }
}

bool isLiteral(const Expr& expr) {
  switch (expr.kind) {
    case ExprKind::Number:
    case ExprKind::Bool:
    case ExprKind::Text: return true;
    case ExprKind::List:
    case ExprKind::Group:
    case ExprKind::Negate: return std::ranges::all_of(expr.operands, isLiteral);
    default: return false;
  }
}

const Expr& withoutBrackets(const Expr& expr) {
  return expr.kind == ExprKind::Group ? withoutBrackets(expr.operands[0]) : expr;
}

Value expectNumber(Context& context, const Value& value, Span span, std::string_view what) {
  if (value.sort == Sort::Tuple && value.items->empty())
    return {.sort = Sort::Number, .form = Form::Short, .wild = true};
  return !value.usable() || value.sort == Sort::Number ? value : wrongSort(context, value, span, what, "a number");
}

Value expectDimension(Context& context, Value value, DimensionId dimension, Span span, std::string_view what) {
  value = expectNumber(context, value, span, what);
  if (!value.usable()) return value;
  if (value.wild || value.dimension == dimension) {
    value.dimension = dimension;
    value.wild = false;
    return value;
  }
  Diagnostic wrong =
      error("dimension-mismatch", span,
            fmt::format("{} must be {}, but this is {}", what, describe(context, dimension), describe(context, value)));
  hintConversion(context, wrong, span, value.dimension, dimension);
  return context.fail(wrong);
}

Value expectPlain(Context& context, Value value, Span span, std::string_view what) {
  return expectDimension(context, std::move(value), plainNumber, span, what);
}

Value expectBool(Context& context, const Value& value, Span span, std::string_view what) {
  if (value.form == Form::Short && value.nodes.empty()) {
    Value noConditions = value;
    noConditions.sort = Sort::Bool;
    return noConditions;
  }
  return !value.usable() || value.sort == Sort::Bool ? value : wrongSort(context, value, span, what, "a condition");
}

Value expectText(Context& context, const Value& value, Span span, std::string_view what) {
  return !value.usable() || value.sort == Sort::Text ? value : wrongSort(context, value, span, what, "text in quotes");
}

Value expectSingle(Context& context, Value value, Span span, std::string_view what) {
  if (value.form == Form::Short && value.nodes.size() == 1) value.form = Form::Single;
  if (!value.isList()) return value;
  return context.fail(error("wrong-type", span, fmt::format("{} must be one value, but this is a list", what))
                          .hint("take one element with `[1]`, or reduce it with `max`, `min` or `sum`"));
}

std::optional<double> expectConstant(Context& context, const Value& value, Span span, std::string_view what) {
  Value number = expectSingle(context, expectNumber(context, value, span, what), span, what);
  if (number.sort == Sort::Error) return std::nullopt;
  std::optional<double> known = number.usable() ? context.builder.known(number.node()) : std::nullopt;
  if (!known)
    context.fail(error("not-constant", span, fmt::format("{} must be a constant, known before solving", what)));
  return known;
}

}  // namespace camc::elaborate
