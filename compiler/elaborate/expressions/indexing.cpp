#include "compiler/elaborate/expressions/indexing.h"

#include <array>
#include <cmath>

#include "compiler/elaborate/expressions/alternatives.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/state/limits.h"
#include "compiler/elaborate/typing/expectations.h"

namespace camc::expressions {

using namespace state;
using namespace typing;

namespace {

Value indexTuple(Context& context, const Value& list, const Value& index, const Expr& expr) {
  std::optional<double> position = index.isList() ? std::nullopt : context.builder.known(index.node());
  if (!position) {
    return context.fail(
        error("not-constant", expr.operands[1].span, "the position in a list of lists must be one constant"));
  }
  if (*position >= 1 && *position <= static_cast<double>(list.items->size()) && *position == std::floor(*position)) {
    return (*list.items)[static_cast<std::size_t>(*position) - 1];
  }
  return context.fail(error("bad-index", expr.span,
                            fmt::format("a list of {} has no element {}", list.items->size(), showNumber(*position)))
                          .hint("lists count from 1"));
}

NodeId checkedElement(Context& context, const Value& list, NodeId array, NodeId index) {
  graph::Builder& builder = context.builder;
  NodeId length = lengthOf(context, list);
  NodeId one = builder.constant(1);
  NodeId within = builder.make(
      Op::And, {builder.make(Op::GreaterEqual, {index, one}), builder.make(Op::LessEqual, {index, length})});
  NodeId valid = builder.make(Op::And, {within, builder.make(Op::Equal, {index, builder.make(Op::Floor, {index})})});
  std::optional<double> known = builder.known(index);
  if (builder.known(valid) == 1 && list.form != Form::Long) return list.nodes[static_cast<std::size_t>(*known) - 1];
  std::string message = known && builder.known(length)
                            ? fmt::format("a list of {} has no element {}; lists count from 1", *builder.known(length),
                                          showNumber(*known))
                            : "the list has no element at this position; lists count from 1, in whole numbers";
  NodeId position = builder.make(Op::Subtract, {index, one});
  return context.ensure(
      valid, array == noNode ? elementOf(context, list, position) : builder.make(Op::At, {array, position}), message);
}

}  // namespace

Value evaluateIndex(Context& context, const Expr& expr, const Scope* scope) {
  Value list = evaluate(context, expr.operands[0], scope);
  Value index =
      expectPlain(context, evaluate(context, expr.operands[1], scope), expr.operands[1].span, "a position in a list");
  if (std::optional<Value> unusable = firstUnusable(std::array{list, index})) return *unusable;
  context.at(expr.span);
  if (!list.hasNodes()) {
    if (list.sort != Sort::Tuple) list = Value::tuple({list});
    if (!index.isList() && context.builder.known(index.node())) return indexTuple(context, list, index, expr);
    // Writing a loop out lets each turn take its own branches. A column of words is too long for that.
    bool words = list.items->size() > longestShortList && list.items->front().isText();
    if (!words && !index.isList() && context.loops.askToUnroll(index.node())) return {};
    std::optional<Value> picked = asPicked(context, list);
    if (!picked) return indexTuple(context, list, index, expr);
    list = *picked;
  }
  // For one element, only that element is computed. A list that a loop picks from is stored first, or a chain of such
  // lists would compute the earlier ones again and again.
  bool picksMany = index.isList() || !context.builder[index.node()].closed();
  NodeId array = picksMany ? arrayOf(context, list) : noNode;
  return elementwise(context, {index}, expr.span, list,
                     [&](std::span<const NodeId> row) { return checkedElement(context, list, array, row[0]); });
}

}  // namespace camc::expressions
