#include "compiler/elaborate/expressions/operators.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "compiler/elaborate/expressions/alternatives.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/expressions/literals.h"
#include "compiler/elaborate/expressions/references.h"
#include "compiler/elaborate/expressions/words.h"
#include "compiler/elaborate/expressions/written_forms.h"
#include "compiler/elaborate/lookup/names.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/frequencies.h"
#include "compiler/elaborate/typing/hint_text.h"
#include "compiler/elaborate/typing/temperatures.h"
#include "compiler/model/graph/operations.h"
#include "compiler/model/operators.h"

namespace camc::expressions {

using namespace state;
using namespace lookup;
using namespace typing;

namespace {

using model::opFor;
using syntax::Operator;

// The right operand of `26.5 N * m` or `9.81 m / s^2` may be the rest of a unit, which its message should say.
Value evaluateRight(Context& context, const Expr& expr, const Scope* scope) {
  const Expr& right = expr.operands[1];
  bool raised = right.kind == ExprKind::Binary && right.operators[0] == Operator::Power;
  const Expr& base = raised ? right.operands[0] : right;
  bool product = expr.operators[0] == Operator::Multiply || expr.operators[0] == Operator::Divide;
  if (product && base.kind == ExprKind::Name && !findName(context, base.name.text, scope)) {
    if (evaluateName(context, base, scope, &expr.operands[0]).sort == Sort::Error) return {};
  }
  return evaluate(context, right, scope);
}

Value evaluateLogic(Context& context, const Expr& expr, const Scope* scope) {
  Op op = opFor(expr.operators[0]);
  const char* what = op == Op::And ? "each side of `and`" : "each side of `or`";
  auto side = [&context, &expr, scope, what](std::size_t i) {
    return expectBool(context, evaluate(context, expr.operands[i], scope), expr.operands[i].span, what);
  };
  Value left = side(0);
  if (left.usable() && !left.isList() && context.builder.known(left.node()) == (op == Op::And ? 0 : 1)) {
    if (!context.inLibrary(expr.span))
      context.defer(left.structural ? Checking::Names : Checking::NamesAndUnits, [side] { side(1); });
    left.definition = none;
    return left;
  }
  Value right = side(1);
  Value both = elementwise(context, op, {left, right}, expr.span, {Sort::Bool});
  both.structural = left.structural && right.structural;
  return both;
}

Value raise(Context& context, const Expr& expr, const Value& base, Value exponent) {
  exponent = expectPlain(context, std::move(exponent), expr.operands[1].span, "an exponent");
  if (!exponent.usable()) return exponent;
  Value like = Value::number(noNode);
  double power = exponent.isList() ? graph::fault : context.builder.known(exponent.node()).value_or(graph::fault);
  bool known = !std::isnan(power);
  std::optional<Rational> fraction = base.dimension != plainNumber ? model::asRational(power) : std::nullopt;
  like.anyDimension = base.anyDimension && power > 0;
  if (fraction) {
    like.dimension = context.dimensions.power(base.dimension, *fraction);
  } else if (base.dimension != plainNumber && !base.anyDimension) {
    if (context.inTrial()) return {};
    std::string baseText = asFactor(context, withoutBrackets(expr.operands[0]).span);
    std::string message = known ? fmt::format("{} cannot be raised to {}, which is no simple fraction",
                                              describe(context, base), showNumber(power, 8))
                                : fmt::format("{} can be raised only to a constant, or its unit would not be known",
                                              describe(context, base));
    return context.fail(
        error("variable-exponent", expr.span, message)
            .hint(fmt::format("raise a ratio instead, dividing by a value of the same kind: `({} / reference)^{}`",
                              baseText, context.quote(expr.operands[1].span))));
  }
  like.turning = turningOfPower(context, like, base, power, expr.span);
  return elementwise(context, Op::Power, {base, exponent}, expr.span, like);
}

Value compare(Context& context, Op op, const Value& left, const Value& right, std::array<Span, 2> spans) {
  if (std::optional<Value> unusable = firstUnusable(std::array{left, right})) return *unusable;
  Span whole{spans[0].file, spans[0].begin, spans[1].end};
  bool equality = op == Op::Equal || op == Op::NotEqual;
  if (equality && left.sort == right.sort && (left.sort == Sort::Text || left.sort == Sort::Instance)) {
    warnOfLetterCase(context, left, right, whole);
    bool same = left.text == right.text && left.instance == right.instance;
    return {
        .sort = Sort::Bool, .structural = true, .nodes = {context.builder.constant(same == (op == Op::Equal) ? 1 : 0)}};
  }
  auto isPickedOrList = [](const Value& side) { return side.sort == Sort::Picked || side.sort == Sort::Tuple; };
  bool picked = equality && (isPickedOrList(left) || isPickedOrList(right));
  if (std::optional<Value> same = picked ? samePick(context, left, right, whole) : std::nullopt) {
    if (op == Op::NotEqual) same = elementwise(context, Op::Not, {*same}, whole, *same);
    // `explain` moves the inputs, so there a number can change what is picked.
    same->structural =
        same->usable() && !same->isList() && !(context.options.movesInputs() && context.builder.known(same->node()));
    return *same;
  }
  std::vector sides{left, right};
  for (std::size_t i = 0; i < 2 && !(equality && left.sort == Sort::Bool); ++i) {
    sides[i] = expectNumber(context, sides[i], spans[i], "each side of a comparison");
  }
  Value like = commonType(context, sides, spans, "{0} cannot be compared with {1}");
  if (!like.usable()) return like;
  warnOfMixedFrequencies(context, sides, spans, Meeting::Compared);
  return elementwise(context, op, sides, whole, {Sort::Bool});
}

// A misspelt option in `law == "harmonik"` would otherwise just be false.
void checkOption(Context& context, const Expr& named, const Expr& text, const Scope* scope) {
  if (named.kind != ExprKind::Name || text.kind != ExprKind::Text || context.inLibrary(text.span)) return;
  Member* member = findName(context, named.name.text, scope).member;
  if (member == nullptr || !member->declared.statement->type) return;
  std::vector<std::string> options;
  for (const syntax::Name& option : member->declared.statement->type->options) options.push_back(option.text);
  if (options.empty() || std::ranges::count(options, text.name.text) > 0) return;
  context.fail(error("unknown-option", text.span, fmt::format("`{}` is never \"{}\"", named.name.text, text.name.text))
                   .hint(fmt::format("it is one of \"{}\"", fmt::join(options, "\", \""))));
}

bool isSum(const Expr& expr) {
  return expr.kind == ExprKind::Binary &&
         (expr.operators[0] == Operator::Add || expr.operators[0] == Operator::Subtract);
}

// The type of a sum or a difference with a point on a temperature scale in it.
Value typeOfSumWithPoint(Context& context, Op op, const std::vector<Value>& sides, std::array<Span, 2> spans) {
  const std::size_t point = isPoint(context, sides[0]) ? 0 : 1;
  const DimensionId difference = differenceOf(context, sides[point].dimension);
  if (point == 0 && isPoint(context, sides[1])) {
    if (op == Op::Subtract) return Value::number(noNode, difference);
    const std::size_t blamed = sides[0].written != none && sides[1].written == none ? 0 : 1;
    return refusePoint(context, sides[blamed], spans[blamed], "be added to another point",
                       "for the middle of two points write `mean([a, b])`");
  }
  if (op == Op::Subtract && point == 1)
    return refusePoint(context, sides[1], spans[1], "be subtracted from anything but another point");
  const Value shift = expectDimension(context, sides[1 - point], difference, spans[1 - point],
                                      "what a temperature is raised or lowered by");
  return shift.usable() ? Value::number(noNode, sides[point].dimension) : shift;
}

// If `expr` is the start of a longer sum, `nextTerm` helps to tell which of two unlike terms is the odd one.
Value evaluateArithmetic(Context& context, const Expr& expr, const Scope* scope, const Expr* nextTerm) {
  Op op = opFor(expr.operators[0]);
  std::vector<Value> sides(2);
  std::array spans{expr.operands[0].span, expr.operands[1].span};
  if (isSum(expr) && isSum(expr.operands[0])) {
    context.spend(spans[0]);
    sides[0] = evaluateArithmetic(context, expr.operands[0], scope, &expr.operands[1]);
  } else {
    sides[0] = evaluate(context, expr.operands[0], scope);
  }
  sides[1] = evaluateRight(context, expr, scope);
  for (std::size_t i = 0; i < 2; ++i) {
    if (sides[i].sort != Sort::Number)
      sides[i] = expectNumber(context, sides[i], spans[i], fmt::format("each side of `{}`", graph::spelling(op)));
  }
  if (std::optional<Value> unusable = firstUnusable(sides)) return *unusable;
  for (std::size_t i = 0; i < 2; ++i) {
    if (!isPoint(context, sides[i])) continue;
    if (!isSum(expr))
      return refusePoint(context, sides[i], spans[i],
                         op == Op::Power ? "be part of a power" : "be multiplied or divided");
    const Value like = typeOfSumWithPoint(context, op, sides, spans);
    return like.usable() ? elementwise(context, op, std::move(sides), expr.span, like) : like;
  }
  if (op == Op::Power) return raise(context, expr, sides[0], sides[1]);
  Value like = Value::number(noNode);
  if (op == Op::Add || op == Op::Subtract) {
    like = commonType(
        context, sides, spans, op == Op::Add ? "{1} cannot be added to {0}" : "{1} cannot be subtracted from {0}",
        [&context, nextTerm, scope] { return nextTerm != nullptr ? evaluate(context, *nextTerm, scope) : Value(); });
    if (!like.usable()) return like;
    warnOfMixedFrequencies(context, sides, spans, Meeting::Combined);
  } else {
    like.dimension = op == Op::Multiply ? context.dimensions.multiply(sides[0].dimension, sides[1].dimension)
                                        : context.dimensions.divide(sides[0].dimension, sides[1].dimension);
    like.anyDimension = sides[0].anyDimension || sides[1].anyDimension;
    like.turning = turningOfProduct(context, like, sides[0], sides[1], op == Op::Divide, expr.span);
    // Dividing by `1 Hz` only takes the unit off.
    if (op == Op::Divide && !(expr.operands[1].unit && expr.operands[1].number == 1))
      warnOfMixedFrequencies(context, sides, spans, Meeting::Combined);
  }
  return elementwise(context, op, std::move(sides), expr.span, like);
}

}  // namespace

Value evaluateUnary(Context& context, const Expr& expr, const Scope* scope) {
  const Expr& operand = expr.operands[0];
  bool negates = expr.kind == ExprKind::Negate;
  Value value = evaluate(context, operand, scope);
  if (negates && isPoint(context, value)) {
    return operand.kind == ExprKind::Number ? evaluateNumber(context, operand, scope, -1)
                                            : refusePoint(context, value, operand.span, "change its sign");
  }
  value = negates ? expectNumber(context, value, operand.span, "what follows `-`")
                  : expectBool(context, value, operand.span, "what follows `not`");
  Value result = elementwise(context, negates ? Op::Negate : Op::Not, {value}, expr.span, value);
  result.written = value.written;
  result.structural = value.structural;
  if (result.written != none) {
    for (NodeId node : result.nodes) context.builder.setUnit(node, result.written);
  }
  return result;
}

Value evaluateBinary(Context& context, const Expr& expr, const Scope* scope) {
  Op op = opFor(expr.operators[0]);
  return op == Op::And || op == Op::Or ? evaluateLogic(context, expr, scope)
                                       : evaluateArithmetic(context, expr, scope, nullptr);
}

Value evaluateComparison(Context& context, const Expr& expr, const Scope* scope) {
  Value all;
  Value left = evaluate(context, expr.operands[0], scope);
  for (std::size_t i = 0; i < expr.operators.size(); ++i) {
    Value right = evaluate(context, expr.operands[i + 1], scope);
    checkOption(context, expr.operands[i], expr.operands[i + 1], scope);
    Value holds =
        compare(context, opFor(expr.operators[i]), left, right, {expr.operands[i].span, expr.operands[i + 1].span});
    all = i == 0 ? holds : elementwise(context, Op::And, {all, holds}, expr.span, {Sort::Bool});
    left = std::move(right);
  }
  return all;
}

}  // namespace camc::expressions
