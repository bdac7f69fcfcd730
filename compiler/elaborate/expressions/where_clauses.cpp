#include "compiler/elaborate/expressions/where_clauses.h"

#include <algorithm>

#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/model/faults.h"
#include "compiler/model/graph/conditions.h"
#include "compiler/model/graph/operations.h"

namespace camc::expressions {

using namespace state;
using namespace lookup;
using namespace typing;

namespace {

struct Demand {
  NodeId holds = noNode;  // none if there is nothing to demand
  std::uint32_t requirement = 0;
  bool broken = false;
};

Demand prepare(Context& context, const syntax::Condition& condition, const Scope* scope, const std::string& complaint,
               Span site) {
  Within within(context, context.situation().recordingIn(nullptr));
  Value test = expectBool(context, evaluate(context, condition.test, scope), condition.test.span, "a `where`");
  if (!test.usable()) return {};
  context.at(condition.test.span);
  NodeId holds = allOf(context, test);
  std::optional<double> known = context.builder.known(holds);
  if (known == 1) return {};
  if (context.inLibrary(site)) site = context.situation().site;
  return {holds, context.addRequirement({complaint, condition.reason, condition.test.span, site}), known == 0};
}

Value refuse(Context& context, const Demand& demand) {
  graph::Cause cause = graph::Evaluator(context.model.graph).explainFalse(demand.holds);
  return context.fail(model::describeBreach(context.model, context.sources, demand.requirement, cause, true));
}

Value onlyWhere(Context& context, Value value, const Demand& demand) {
  if (demand.holds == noNode || !value.hasNodes()) return value;
  for (NodeId& node : value.nodes) {
    UnitId unit = context.builder[node].unit;
    node = context.builder.make(Op::Ensure, {demand.holds, node}, demand.requirement);
    context.builder.setUnit(node, unit);
  }
  return value;
}

// A `where` that is known to hold is normally dropped. `explain` moves the inputs, so it needs that one too.
void keepIfMet(Context& context, const syntax::Condition& condition, const Scope* scope) {
  Value test = context.speculate([&] { return evaluate(context, condition.test, scope); });
  NodeId holds = test.sort == Sort::Bool ? allOf(context, test) : noNode;
  if (holds == noNode || context.builder.known(holds) != 1) return;
  context.model.guards.push_back({holds, context.addRequirement({"", condition.reason, condition.test.span})});
}

// Whether `expr` names nothing of the instance but this input.
bool namesOnly(const Expr& expr, const Member& input) {
  const std::string& name = expr.name.text;
  if (expr.kind == ExprKind::Name && name != input.name().text) {
    return !input.owner->fields.contains(name) && name != "self" && name != "outer" && name != "parts";
  }
  if (expr.kind == ExprKind::Call && input.owner->kind->functions.contains(name)) return false;
  return std::ranges::all_of(expr.operands, [&](const Expr& operand) { return namesOnly(operand, input); });
}

std::string complaintAbout(const Member& input) { return fmt::format("`{}` cannot have this value", input.path); }

NodeId withoutWrapping(const graph::Graph& graph, NodeId id) {
  for (id = graph.skipIdentities(id); graph[id].op == Op::Ensure;) id = graph.skipIdentities(graph.operand(id, 1));
  return id;
}

void narrowRanges(Context& context, NodeId holds) {
  const graph::Graph& graph = context.model.graph;
  for (NodeId part : graph::conjuncts(graph, holds)) {
    Op op = graph[part].op;
    if (!graph::isInequality(op)) continue;
    for (std::size_t side = 0; side < 2; ++side) {
      const graph::Node& bounded = graph[withoutWrapping(graph, graph.operand(part, side))];
      if (bounded.op != Op::Unknown) continue;
      Variable& unknown = context.model.variables[bounded.index];
      bool below = side == graph::smallerSide(op);
      (below ? unknown.highs : unknown.lows).push_back(graph.operand(part, 1 - side));
    }
  }
}

}  // namespace

Value demand(Context& context, Value value, const syntax::Condition& condition, const Scope* scope,
             const std::string& complaint, Span site) {
  if (!value.usable()) return value;
  Demand demand = prepare(context, condition, scope, complaint, site);
  if (demand.broken && value.nodes.empty()) return refuse(context, demand);
  return onlyWhere(context, std::move(value), demand);
}

Value demandOfInput(Context& context, Value value, const Member& input) {
  const std::vector<syntax::Condition>& conditions = input.declared.statement->conditions;
  if (!value.usable() || conditions.empty()) return value;
  const Scope* scope = context.binding(input.name().text, input.name().span, value, input.declared.scope);
  for (const syntax::Condition& condition : conditions) {
    if (!namesOnly(condition.test, input)) continue;
    Demand demand = prepare(context, condition, scope, complaintAbout(input), siteOf(context, input));
    // A row's cell is at fault only where it is used.
    if (demand.broken && !input.owner->isOnlyRead()) return refuse(context, demand);
    if (demand.holds == noNode) continue;
    narrowRanges(context, demand.holds);
    bool onlyRead = input.owner->isOnlyRead();
    if (!value.isInstance() || onlyRead) value = onlyWhere(context, std::move(value), demand);
    if ((value.nodes.empty() || value.form == Form::Long || value.isInstance()) && !onlyRead)
      context.model.guards.push_back({demand.holds, demand.requirement});
  }
  return value;
}

void guard(Context& context, const Instance& instance, const Member* input, const syntax::Condition& condition) {
  if (context.options.movesInputs()) keepIfMet(context, condition, instance.body);
  if (input != nullptr && namesOnly(condition.test, *input)) return;
  std::string complaint =
      input != nullptr ? complaintAbout(*input) : fmt::format("`{}` cannot have these values", instance.path);
  Demand demand =
      prepare(context, condition, instance.body, complaint, input != nullptr ? siteOf(context, *input) : instance.site);
  if (demand.broken) {
    refuse(context, demand);
  } else if (demand.holds != noNode) {
    narrowRanges(context, demand.holds);
    context.model.guards.push_back({demand.holds, demand.requirement});
  }
}

}  // namespace camc::expressions
