#include "compiler/elaborate/statements/equations.h"

#include <array>

#include "compiler/elaborate/calls/correlations.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/expressions/written_forms.h"
#include "compiler/elaborate/lookup/names.h"
#include "compiler/elaborate/statements/definitions.h"
#include "compiler/elaborate/statements/unknowns.h"
#include "compiler/elaborate/statements/variations.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/frequencies.h"
#include "compiler/elaborate/typing/types.h"
#include "compiler/model/faults.h"
#include "compiler/model/graph/conditions.h"

namespace camc::statements {

using namespace state;
using namespace lookup;
using namespace typing;
using namespace expressions;

namespace {

std::string textOf(Context& context, NodeId side) {
  const graph::Node& node = context.builder[side];
  return node.op == Op::Named ? context.model.definitions[node.index].path : context.quote(node.origin.site);
}

void addEquations(Context& context, const Value& conditions, const model::Equation& pattern) {
  if (!conditions.usable()) return;
  const graph::Graph& graph = context.model.graph;
  std::optional<std::vector<Value>> items = itemsOf(context, conditions);
  if (!items) {
    context.fail(error("not-an-equation", pattern.span, "lists can be equated only if it is known how long they are")
                     .hint("equate their `sum` or `max`"));
    return;
  }
  for (const Value& item : *items) {
    for (NodeId part : graph::conjuncts(graph, item.node())) {
      if (graph[part].op != Op::Equal) {
        context.fail(error("not-an-equation", pattern.span, "`require` needs an equation, written with `==`")
                         .hint("for a limit write `check`; to find the value that just meets it, write `==`, or "
                               "`minimize` with the `check`"));
        return;
      }
      model::Equation& equation = context.model.equations.emplace_back(pattern);
      equation.left = graph.operand(part, 0);
      equation.right = graph.operand(part, 1);
      equation.unit = model::comparisonUnit(graph, part);
      if (equation.leftText.empty()) equation.leftText = textOf(context, equation.left);
      if (equation.rightText.empty()) equation.rightText = textOf(context, equation.right);
    }
  }
}

}  // namespace

void addRequire(Context& context, const Statement& statement, const Scope* scope) {
  if (calls::listCorrelation(context, statement, scope)) return;
  const Expr& expr = withoutBrackets(*statement.value);
  model::Equation equation{.span = context.situation().site, .formula = {&expr}};
  Value conditions = evaluateFormula(context, equation.formula, scope);
  if (conditions.sort == Sort::Absent) {
    std::vector<DefinitionId> named;
    named.reserve(equation.formula.references.size());
    for (const Reference& reference : equation.formula.references) named.push_back(reference.definition);
    return dropEquation(context, conditions, std::move(named));
  }
  if (expr.kind == ExprKind::Compare && expr.operands.size() == 2) {
    equation.leftText = context.quote(expr.operands[0].span);
    equation.rightText = context.quote(expr.operands[1].span);
  }
  addEquations(context, expectBool(context, conditions, expr.span, "what follows `require`"), equation);
}

void equateResult(Context& context, Member& result) {
  const Entry& setting = *result.setting;
  const Statement& statement = *setting.statement;
  bool bare = statement.unknown && !statement.unknown->low && !statement.unknown->near && !statement.unknown->among;
  if (bare || statement.kind == StatementKind::Error) return;
  if (statement.unknown || statement.kind == StatementKind::Random) {
    context.fail(error("result-is-not-input", statement.span,
                       fmt::format("`{}` is a result, so it follows from the inputs", result.path))
                     .hint(statement.unknown ? "put the `?` on an input; to bound a result, use `check`"
                                             : "give the scatter to an input"));
    return;
  }
  Span site = context.inLibrary(statement.span) ? result.owner->site : statement.span;
  DefinitionId id = context.definitions.add({.path = result.path,
                                             .role = Role::Given,
                                             .span = statement.span,
                                             .site = site,
                                             .declaration = result.name().span,
                                             .formula = {&*statement.value},
                                             .owner = result.owner->id,
                                             .asked = true});
  Within within(context, context.situation().at(site).recordingIn(&context.model.definitions[id].formula.references));
  Span span = statement.value->span;
  Value asked = statement.kind == StatementKind::Vary ? variedValue(context, statement, setting.scope)
                                                      : evaluate(context, *statement.value, scopeFor(context, setting));
  asked = expectPresent(context, asked, setting.scope, span);
  Value actual = expectPresent(context, context.force(*result.cell), setting.scope, statement.span);
  actual = expectNumber(context, actual, statement.span, "a result that is set");
  for (const Value* side : {&actual, &asked}) {
    if (side->sort == Sort::Absent) return dropEquation(context, *side, {result.definition, id});
  }
  if (!actual.usable()) return;
  asked = conform(context, asked, {.sort = Sort::Number, .list = actual.isList(), .dimension = actual.dimension},
                  {result.path, span});
  if (asked.usable()) {
    warnOfMixedFrequencies(context, std::array{actual, asked}, std::array{statement.path.back().span, span},
                           Meeting::Compared);
  }
  asked = nameValue(context, asked, id, context.model.definitions[result.definition].quantity->unit);
  model::Equation equation{
      .span = context.situation().site, .leftText = result.path, .rightText = context.quote(span), .ofResult = true};
  equation.formula = {
      nullptr, {{statement.path.back().span, result.name().span, result.definition}, {span, statement.span, id}}};
  addEquations(context, elementwise(context, Op::Equal, {actual, asked}, statement.span, {Sort::Bool}), equation);
}

}  // namespace camc::statements
