#include "compiler/elaborate/statements.h"

#include <algorithm>

#include "compiler/elaborate/checks.h"
#include "compiler/elaborate/expressions.h"
#include "compiler/elaborate/instances.h"
#include "compiler/elaborate/lists.h"
#include "compiler/elaborate/members.h"
#include "compiler/elaborate/modules.h"
#include "compiler/elaborate/names.h"
#include "compiler/elaborate/placement.h"
#include "compiler/elaborate/plots.h"
#include "compiler/elaborate/requirements.h"
#include "compiler/elaborate/sweeps.h"
#include "compiler/elaborate/units.h"
#include "compiler/elaborate/unknowns.h"
#include "compiler/model/faults.h"
#include "compiler/model/graph/conditions.h"

namespace camc::elaborate {
namespace {

void completeMember(Context& context, Member& member) {
  if (member.instance != nullptr) return completeInstance(context, *member.instance);
  if (context.inLibrary(member.name().span) && library::isPrivate(member.name().text)) return;
  context.force(*member.cell);
  if (member.rateCell != nullptr) context.force(*member.rateCell);
  if (member.definition != none && context.model.definitions[member.definition].reported)
    context.model.order.push_back(member.definition);
  if (member.setting && !member.takesSetting()) equateResult(context, member);
}

void addRequire(Context& context, const Statement& statement, const Scope* scope) {
  const Expr& expr = withoutBrackets(*statement.value);
  Equation equation{.span = context.situation.site, .formula = {&expr}};
  context.situation.references = &equation.formula.references;
  Value conditions = need(context, evaluate(context, expr, scope), scope, expr.span);
  context.situation.references = nullptr;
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

void setObjective(Context& context, const Statement& statement, const Scope* scope) {
  Span span = statement.value->span;
  const char* what = "what is to be least or greatest";
  Value value = need(context, evaluate(context, *statement.value, scope), scope, span);
  value = expectSingle(context, expectNumber(context, value, span, what), span, what);
  std::optional<Objective>& objective = context.model.objective;
  if (objective && !context.inTrial) {
    context.fail(error("two-objectives", context.situation.site, "a design can have only one `minimize` or `maximize`")
                     .label(objective->span, "the other")
                     .hint("turn one into a `check`, or minimize a weighted sum"));
  } else if (value.usable() && !context.inTrial) {
    UnitId unit = value.definition != none ? context.builder[value.node()].unit : usualUnit(context, value.dimension);
    objective = {value.node(), statement.kind == StatementKind::Maximize, context.situation.site, context.quote(span),
                 unit};
  }
}

void showAllOf(Context& context, Instance& instance) {
  if (!expand(context, instance)) return;
  for (const auto& [name, field] : instance.fields) {
    if (library::isPrivate(name) || !context.force(*field->cell).inGraph()) continue;
    context.model.definitions[field->definition].shown = true;
  }
}

void addShow(Context& context, const Statement& statement, const Scope* scope) {
  for (const syntax::Item& item : statement.items) {
    bool named = item.value.kind == ExprKind::Name || item.value.kind == ExprKind::Field;
    if (Value whole = named && !scope->inKind ? evaluate(context, item.value, scope) : Value();
        whole.sort == Sort::Instance) {
      showAllOf(context, *whole.instance);
      continue;
    }
    DefinitionId id = definitionFor(context, item, scope);
    if (id == none) continue;
    Definition& definition = context.model.definitions[id];
    definition.main = definition.main || scope->inKind;
    if (!scope->inKind) definition.shown = definition.needed = true;
  }
}

void completeStatement(Context& context, const Statement& statement, const Scope* scope) {
  Within within(context, {.site = context.inLibrary(statement.span) ? scope->instance->site : statement.span});
  switch (statement.kind) {
    case StatementKind::Require: return addRequire(context, statement, scope);
    case StatementKind::Check: return addCheck(context, statement, scope);
    case StatementKind::Minimize:
    case StatementKind::Maximize: return setObjective(context, statement, scope);
    case StatementKind::Show: return addShow(context, statement, scope);
    case StatementKind::Plot: return addPlot(context, statement, scope);
    default: return;
  }
}

// Parts and lesser results are left out in silence, but a designer would wonder where the first one went.
void noteIfFirstResultIsAbsent(Context& context, Instance& instance) {
  const std::vector<Statement>& body = instance.kind->statement->body;
  auto shows = std::ranges::find(body, StatementKind::Show, &Statement::kind);
  auto defines = std::ranges::find_if(body, [](const Statement& statement) {
    return statement.kind == StatementKind::Define && !library::isPrivate(statement.name().text);
  });
  if (!instance.reported || context.model.instances[instance.id].outer != none ||
      (shows == body.end() && defines == body.end()))
    return;
  auto field = instance.fields.find(shows != body.end() ? shows->items.front().value.name.text : defines->name().text);
  if (field == instance.fields.end() || field->second->isInput()) return;
  const Value value = context.force(*field->second->cell);
  if (value.sort != Sort::Absent || value.instance == nullptr) return;
  InstanceInfo& info = context.model.instances[instance.id];
  info.leftOut = field->second->path;
  info.missing = value.instance->path + "." + value.text;
}

void completeKindBody(Context& context, Instance& instance) {
  const std::vector<Statement>& body = instance.kind->statement->body;
  bool choosesMain = std::ranges::count(body, StatementKind::Show, &Statement::kind) > 0;
  for (const Statement& statement : body) {
    auto field = statement.path.empty() ? instance.fields.end() : instance.fields.find(statement.name().text);
    Member* member =
        field != instance.fields.end() && field->second->declared.statement == &statement ? field->second : nullptr;
    if (member != nullptr) completeMember(context, *member);
    if (member != nullptr && member->definition != none && !choosesMain && !member->isInput() &&
        !library::isPrivate(member->name().text)) {
      context.model.definitions[member->definition].main = true;
    }
    for (const syntax::Condition& condition : statement.conditions) guard(context, instance, member, condition);
    completeStatement(context, statement, instance.body);
  }
}

std::string textOf(Context& context, NodeId side) {
  const graph::Node& node = context.builder[side];
  return node.op == Op::Named ? context.model.definitions[node.index].path : context.quote(node.origin.site);
}

}  // namespace

void completeFile(Context& context, Module& module) {
  for (const Statement& statement : module.file->statements) {
    if (!isInPlace(context, statement, Place::File)) continue;
    if (statement.kind == StatementKind::Sweep) {
      if (&module == &designOf(context)) addSweep(context, statement);
      continue;
    }
    completeStatement(context, statement, module.scope);
    for (library::Namespace space :
         {library::Namespace::Values, library::Namespace::Types, library::Namespace::Units}) {
      Declaration* declaration = statement.path.empty() ? nullptr : findOwn(module, space, statement.name().text);
      if (declaration == nullptr || declaration->statement != &statement) continue;
      if (declaration->member != nullptr) completeMember(context, *declaration->member);
      if (declaration->cell != nullptr) context.force(*declaration->cell);
    }
  }
}

void completeInstance(Context& context, Instance& instance) {
  if (!expand(context, instance)) return;
  Within within(context, {.site = instance.site});
  completeKindBody(context, instance);
  noteIfFirstResultIsAbsent(context, instance);
  for (Member* part : instance.parts) completeMember(context, *part);
  for (const Entry& entry : instance.entries) completeStatement(context, *entry.statement, entry.scope);
}

void addEquations(Context& context, const Value& conditions, const Equation& pattern) {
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
      Equation& equation = context.model.equations.emplace_back(pattern);
      equation.left = graph.operand(part, 0);
      equation.right = graph.operand(part, 1);
      equation.unit = comparisonUnit(graph, part);
      if (equation.leftText.empty()) equation.leftText = textOf(context, equation.left);
      if (equation.rightText.empty()) equation.rightText = textOf(context, equation.right);
    }
  }
}

DefinitionId definitionFor(Context& context, const syntax::Item& item, const Scope* scope) {
  Span span = item.value.span;
  Formula formula{&item.value};
  Within within(context);
  context.situation.references = &formula.references;
  Value value = need(context, evaluate(context, item.value, scope), scope, span);
  if (value.sort == Sort::Text && value.definition != none) return value.definition;
  if (value.sort != Sort::Bool) value = expectNumber(context, value, span, "what is shown");
  UnitId unit = item.shownIn ? showIn(context, value, *item.shownIn, scope, span) : value.written;
  if (!value.usable()) return none;
  Definition* named = value.definition != none ? &context.model.definitions[value.definition] : nullptr;
  InstanceId owner = scope->instance != nullptr ? scope->instance->id : none;
  if (named != nullptr && named->reported && (!scope->inKind || named->owner == owner)) {
    if (unit == none || unit == named->quantity->unit) return value.definition;
    // The first unit asked for becomes the value's own; another is shown beside it.
    if (!named->shown && !context.ownUnits.contains(value.definition)) {
      named->quantity->unit = unit;
      context.ownUnits.insert(value.definition);
      return value.definition;
    }
  }
  std::string text = context.oneLine(span);
  std::string path = named != nullptr && !scope->inKind ? named->path
                     : owner != none                    ? scope->instance->path + "." + text
                                                        : text;
  if (unit == none && named != nullptr) unit = named->quantity->unit;
  DefinitionId id = newDefinition(context, {.path = path,
                                            .span = span,
                                            .site = context.situation.site,
                                            .declaration = span,
                                            .formula = formula,
                                            .owner = owner,
                                            .reported = owner == none || scope->instance->reported});
  context.at(span);
  nameValue(context, value, id, unit);
  if (context.model.definitions[id].reported) context.model.order.push_back(id);
  return id;
}

Quantity quantityOf(Context& context, const Value& value, UnitId unit, bool whole, bool verified) {
  Quantity quantity{value.form, value.sort == Sort::Bool, unit, value.nodes};
  if (value.form != Form::Long) return quantity;
  graph::Builder& builder = context.builder;
  const graph::Graph& graph = context.model.graph;
  quantity.nodes = {value.length};
  Value kept = value;
  NodeId zero = builder.constant(0);
  if (!whole) {
    NodeId few = builder.make(Op::LessEqual, {value.length, builder.constant(longestReportedList)});
    kept.length = builder.make(Op::Select, {few, value.length, zero});
  }
  if (whole || builder.known(kept.length) != 0) quantity.list = arrayOf(context, kept);
  NodeId element = graph.skipIdentities(value.node());
  if (graph[element].op == Op::Multiply && builder.known(graph.operand(element, 1)))
    element = graph.skipIdentities(graph.operand(element, 0));
  bool asRead = graph[element].op == Op::At && graph[graph.operand(element, 0)].op != Op::Collect &&
                graph[graph.operand(element, 0)].op != Op::Array;
  if (verified && !whole && !asRead) {
    NodeId some = builder.make(Op::Greater, {value.length, zero});
    quantity.nodes.push_back(builder.make(Op::Select, {some, reduce(context, Op::Greatest, value), zero}));
  }
  return quantity;
}

}  // namespace camc::elaborate
