#include "compiler/elaborate/statements/definitions.h"

#include <cmath>

#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/frequencies.h"

namespace camc::statements {

using namespace state;
using namespace typing;
using namespace expressions;

namespace {

// A longer list stays a formula, to spare memory. A shorter one is stored, so that a chain of them is computed once.
constexpr double longestStoredList = 1e5;

}  // namespace

Value evaluateFormula(Context& context, model::Formula& formula, const Scope* scope) {
  Within within(context, context.situation().recordingIn(&formula.references));
  return expectPresent(context, evaluate(context, *formula.expr, scope), scope, formula.expr->span);
}

Value nameValue(Context& context, Value value, DefinitionId id, UnitId unit) {
  Definition& definition = context.model.definitions[id];
  if (value.sort == Sort::Text) definition.text = '"' + value.text + '"';
  if (value.sort == Sort::Instance) definition.text = value.instance->path;
  if (value.hasNodes()) {
    value.turning = turningOfNamed(context, value, unit);
    if (unit == none) unit = usualUnit(context, value);
    value.listUnit = value.isList() ? ListUnit{unit, value.dimension, value.listUnit.filtered} : ListUnit();
    if (value.form == Form::Long && value.inGraph() &&
        context.builder.known(value.length).value_or(HUGE_VAL) <= longestStoredList) {
      value.nodes = {context.builder.make(Op::At, {arrayOf(context, value), context.loops.position()})};
    }
    for (NodeId& node : value.nodes) {
      node = context.builder.make(Op::Named, {node}, id);
      context.builder.setUnit(node, unit);
    }
    definition.quantity = model::Quantity{.form = value.form, .boolean = value.sort == Sort::Bool, .unit = unit};
  }
  value.definition = id;
  value.written = none;
  context.definitions.setValue(id, value);
  return value;
}

model::Quantity quantityOf(Context& context, const Value& value, UnitId unit, bool whole, bool verified) {
  model::Quantity quantity{value.form, value.sort == Sort::Bool, unit, value.nodes};
  if (value.sort == Sort::Picked) quantity.names = value.among->names;
  quantity.ofText = value.isText();
  if (value.form != Form::Long) return quantity;
  graph::Builder& builder = context.builder;
  const graph::Graph& graph = context.model.graph;
  quantity.nodes = {value.length};
  Value kept = value;
  NodeId zero = builder.constant(0);
  if (!whole) {
    NodeId few = builder.make(Op::LessEqual, {value.length, builder.constant(model::longestReportedList)});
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

void buildQuantities(Context& context) {
  for (DefinitionId id = 0; id < context.model.definitions.size(); ++id) {
    Definition& definition = context.model.definitions[id];
    if (!definition.quantity || !context.definitions.valueOf(id).hasNodes()) continue;
    context.builder.origin = {definition.span, definition.site};
    definition.quantity = quantityOf(context, context.definitions.valueOf(id), definition.quantity->unit,
                                     definition.shown, definition.needed && definition.owner == none);
  }
}

}  // namespace camc::statements
