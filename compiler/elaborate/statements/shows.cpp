#include "compiler/elaborate/statements/shows.h"

#include "compiler/elaborate/lookup/rows.h"
#include "compiler/elaborate/statements/definitions.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"

namespace camc::statements {

using namespace state;
using namespace typing;

namespace {

void showAllOf(Context& context, Instance& instance) {
  if (!expand(context, instance)) return;
  for (const auto& [name, field] : instance.fields) {
    if (library::isPrivate(name) || !context.force(*field->cell).hasNodes()) continue;
    context.model.definitions[field->definition].shown = true;
  }
}

void showRow(Context& context, const Value& value) {
  if (value.sort != Sort::Picked || value.isList() || value.among->groups.size() != 1) return;
  Instance& row = lookup::instanceIn(context, value, value.among->groups.front());
  if (!row.isOnlyRead()) showAllOf(context, row);
}

}  // namespace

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
    if (!scope->inKind) showRow(context, context.definitions.valueOf(id));
    Definition& definition = context.model.definitions[id];
    definition.main = definition.main || scope->inKind;
    if (!scope->inKind) definition.shown = definition.needed = true;
  }
}

DefinitionId definitionFor(Context& context, const syntax::Item& item, const Scope* scope) {
  Span span = item.value.span;
  model::Formula formula{&item.value};
  Value value = evaluateFormula(context, formula, scope);
  if (value.sort == Sort::Text && value.definition != none) return value.definition;
  if (value.sort != Sort::Bool && value.sort != Sort::Picked)
    value = expectNumber(context, value, span, "what is shown");
  UnitId unit = item.shownIn ? showIn(context, value, *item.shownIn, scope, span) : value.written;
  if (!value.usable()) return none;
  Definition* named = value.definition != none ? &context.model.definitions[value.definition] : nullptr;
  InstanceId owner = scope->instance != nullptr ? scope->instance->id : none;
  if (named != nullptr && named->reported && (!scope->inKind || named->owner == owner)) {
    if (unit == none || unit == named->quantity->unit) return value.definition;
    // The first unit asked for becomes the value's own; another is shown beside it.
    if (!named->shown && !context.definitions.hasChosenUnit(value.definition)) {
      named->quantity->unit = unit;
      context.definitions.markUnitChosen(value.definition);
      return value.definition;
    }
  }
  std::string text = context.oneLine(span);
  std::string path = named != nullptr && !scope->inKind ? named->path
                     : owner != none                    ? scope->instance->path + "." + text
                                                        : text;
  if (unit == none && named != nullptr) unit = named->quantity->unit;
  DefinitionId id = context.definitions.add({.path = path,
                                             .span = span,
                                             .site = context.situation().site,
                                             .declaration = span,
                                             .formula = formula,
                                             .owner = owner,
                                             .reported = owner == none || scope->instance->reported});
  context.at(span);
  nameValue(context, value, id, unit);
  if (context.model.definitions[id].reported) context.model.order.push_back(id);
  return id;
}

}  // namespace camc::statements
