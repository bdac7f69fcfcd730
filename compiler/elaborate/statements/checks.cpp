#include "compiler/elaborate/statements/checks.h"

#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/statements/definitions.h"
#include "compiler/elaborate/statements/picked_rows.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/model/faults.h"
#include "compiler/model/graph/conditions.h"
#include "compiler/model/graph/operations.h"

namespace camc::statements {

using namespace state;
using namespace typing;
using namespace expressions;

namespace {

// One condition that holds if `condition` holds for every element of a long list. An inequality is judged at its
// worst element, so that the check has a margin.
NodeId worstOf(Context& context, NodeId condition, const Value& list) {
  graph::Builder& builder = context.builder;
  const graph::Graph& graph = context.model.graph;
  auto over = [&](Op op, NodeId element) {
    Value elements = list;
    elements.nodes = {element};
    NodeId worst = graph[element].closed() ? element : reduce(context, op, elements);
    if (worst != element) builder.setUnit(worst, graph[element].unit);
    return worst;
  };
  Op op = graph[condition].op;
  if (!graph::isInequality(op)) return over(Op::Product, condition);
  NodeId left = graph.operand(condition, 0);
  NodeId right = graph.operand(condition, 1);
  if (!graph[left].closed() && !graph[right].closed()) {
    left = builder.make(Op::Subtract, {left, right});
    const UnitId unit = model::comparisonUnit(graph, condition);
    const model::DisplayUnit ofGap = context.model.units[unit].ofDifferences();
    builder.setUnit(left, context.model.units[unit].icePoint ? context.units.intern(ofGap.text, ofGap.scale) : unit);
    right = builder.constant(0);
  }
  bool below = graph::smallerSide(op) == 0;
  return builder.make(op,
                      {over(below ? Op::Greatest : Op::Least, left), over(below ? Op::Least : Op::Greatest, right)});
}

}  // namespace

void addCheck(Context& context, const Statement& statement, const Scope* scope) {
  const Expr& expr = *statement.value;
  const graph::Graph& graph = context.model.graph;
  model::Check check{.label = statement.label ? statement.label->text : context.oneLine(expr.span),
                     .labelled = statement.label.has_value(),
                     .span = statement.span,
                     .site = context.situation().site,
                     .owner = scope->instance != nullptr ? scope->instance->id : none,
                     .formula = {&expr}};
  Value holds = expectBool(context, evaluateFormula(context, check.formula, scope), expr.span, "what is checked");
  if (holds.sort == Sort::Error) return;
  if (holds.sort == Sort::Absent) {
    check.missing = holds.absentPath();
    context.model.checks.push_back(std::move(check));
    return;
  }
  context.at(expr.span);
  for (NodeId node : holds.nodes) {
    for (NodeId part : graph::conjuncts(graph, node)) {
      NodeId condition = graph[part].closed() ? part : worstOf(context, part, holds);
      check.conditions.push_back(condition);
      if (graph::isComparison(graph[condition].op))
        check.comparisons.push_back({condition, model::comparisonUnit(graph, condition)});
    }
  }
  for (NodeId& node : holds.nodes) node = graph::forgiving(context.builder, node);
  check.verdict = allOf(context, holds);
  if (scope->inKind) restrictToSet(context, check);
  context.model.checks.push_back(std::move(check));
}

}  // namespace camc::statements
