#include "compiler/elaborate/expressions/conditionals.h"

#include <array>

#include "compiler/elaborate/expressions/alternatives.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/expressions/picks.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/temperatures.h"

namespace camc::expressions {

using namespace state;
using namespace typing;

namespace {

constexpr const char* unlikeBranches = "this `if` gives {0} in one case and {1} in the other";

// Only the branch that is taken counts, so the other may need absent inputs; but it is still read for mistakes.
Value takeBranch(Context& context, const Expr& expr, const Scope* scope, bool first, bool structural) {
  const Expr& other = expr.operands[first ? 2 : 1];
  Value value = evaluate(context, expr.operands[first ? 1 : 2], scope);
  value.definition = none;
  value.structural = value.structural && structural;
  if (value.sort == Sort::Number && value.anyDimension) {
    Value untaken = context.speculate([&] { return evaluate(context, other, scope); });
    if (untaken.sort == Sort::Number && !untaken.anyDimension && fitsDimension(context, value, untaken.dimension)) {
      value.dimension = untaken.dimension;
      value.anyDimension = false;
    }
  }
  if (context.inLibrary(expr.span)) return value;
  // Branches that an option chooses between may differ in dimension. Those that a number chooses between may not.
  context.defer(structural ? Checking::Names : Checking::NamesAndUnits, [&context, &expr, &other, scope, first, value] {
    Value untaken = evaluate(context, other, scope);
    if (value.sort != Sort::Number || untaken.sort != Sort::Number) return;
    commonType(context, first ? std::vector{value, untaken} : std::vector{untaken, value},
               std::array{expr.operands[1].span, expr.operands[2].span}, unlikeBranches);
  });
  return value;
}

// `explain` moves the inputs. Where that would take the other branch, which was folded away, the value must be a fault.
Value tiedToBranch(Context& context, Value value, const Value& condition) {
  if (!context.options.movesInputs() || condition.structural || value.sort != Sort::Number) return value;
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

}  // namespace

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
  // An option that is picked while running may lead to a branch that lacks an input, as a constant one may.
  bool lacking = condition.structural && branches[0].usable() != branches[1].usable();
  bool named = !firstUnusable(branches) && (!branches[0].inGraph() || !branches[1].inGraph());
  if ((lacking || named) && !condition.isList())
    return selectAmong(context, {branches[1], branches[0]}, condition.node(), expr.span);
  if (std::optional<Value> unusable = firstUnusable(branches)) return *unusable;
  if (named) {
    if (std::optional<std::vector<Value>> picked = asPicked(context, branches)) branches = std::move(*picked);
  }
  if (!branches[0].hasNodes() || !branches[1].hasNodes()) {
    return context.fail(
        error("not-constant", expr.operands[0].span, "a choice between these values must be known before solving")
            .hint("put the `if` around the numbers that depend on the choice"));
  }
  Value like = commonType(context, branches, std::array{expr.operands[1].span, expr.operands[2].span}, unlikeBranches);
  return like.usable() ? elementwise(context, Op::Select, {condition, branches[0], branches[1]}, expr.span, like)
                       : like;
}

}  // namespace camc::expressions
