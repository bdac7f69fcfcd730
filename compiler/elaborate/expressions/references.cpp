#include "compiler/elaborate/expressions/references.h"

#include <cmath>
#include <numbers>

#include "compiler/elaborate/expressions/picks.h"
#include "compiler/elaborate/lookup/names.h"
#include "compiler/elaborate/lookup/unknown_names.h"
#include "compiler/elaborate/typing/dimension_names.h"
#include "compiler/elaborate/typing/display.h"

namespace camc::expressions {

using namespace state;
using namespace lookup;
using namespace typing;

namespace {

std::optional<Value> relative(Instance& instance, const std::string& name) {
  if (name != "outer" && name != "parts") return std::nullopt;
  if (instance.standIn) return Value();
  if (name == "outer") {
    return instance.outer != nullptr ? Value::of(instance.outer)
                                     : Value{.sort = Sort::Absent, .text = name, .instance = &instance};
  }
  std::vector<Value> parts;
  parts.reserve(instance.parts.size());
  for (Member* part : instance.parts) parts.push_back(Value::of(part->instance));
  return Value::tuple(std::move(parts));
}

std::optional<Value> builtInName(Context& context, const std::string& name, const Scope* scope) {
  graph::Builder& builder = context.builder;
  if (scope->instance != nullptr) {
    if (name == "self") return Value::of(scope->instance);
    if (std::optional<Value> value = relative(*scope->instance, name)) return value;
  }
  if (name == "pi") {
    Value pi = Value::number(builder.constant(std::numbers::pi));
    pi.turning.pi = scope->module->isLibrary() ? 0 : 1;
    return pi;
  }
  if (name == "infinity")
    return Value{.sort = Sort::Number, .anyDimension = true, .nodes = {builder.constant(HUGE_VAL)}};
  if (name == "time")
    return Value::number(builder.make(Op::State, {builder.constant(0)}, StateVariables::clock),
                         libraryDimension(context, "Time"));
  if (!scope->module->isLibrary()) return std::nullopt;
  if (name == "_deviate") return Value::number(builder.bound(context.randoms.deviate()));
  if (name == "_unset") return Value{.sort = Sort::Absent, .text = "a value"};
  return std::nullopt;
}

Value use(Context& context, const Found& found, Span span) {
  Value value = context.force(*found.cell);
  context.link(span, found.declaration, found.member != nullptr ? found.member->definition : none);
  return value;
}

Member* accessibleField(Context& context, Instance& instance, const Expr& field, const Scope* scope) {
  Member* member = findField(instance, field.name.text, !context.inLibrary(field.span));
  return member != nullptr && isVisible(*member, scope) ? member : nullptr;
}

// Gives a field of a picked instance a definition of its own, so that a formula can be shown with its value put in.
Value namedField(Context& context, const Value& owner, Value field, const Expr& expr) {
  if (field.sort != Sort::Number || field.isList() || owner.definition == none) return field;
  auto [known, added] = context.picks.namedFields.try_emplace({owner.definition, expr.name.text}, field);
  Value& named = known->second;
  if (added) {
    const Definition& picked = context.model.definitions[owner.definition];
    UnitId unit = field.written != none ? field.written : usualUnit(context, field.dimension);
    named.definition = context.definitions.add({.path = picked.path + "." + expr.name.text,
                                                .span = picked.span,
                                                .site = picked.site,
                                                .declaration = expr.span,
                                                .quantity = model::Quantity{.unit = unit},
                                                .picked = true});
    named.nodes = {context.builder.make(Op::Named, {field.node()}, named.definition)};
    named.written = none;
    context.builder.setUnit(named.node(), unit);
    context.definitions.setValue(named.definition, named);
  }
  if (std::vector<Reference>* references = context.situation().references)
    references->push_back({expr.span, expr.span, named.definition});
  return named;
}

Value fieldOf(Context& context, const Value& owner, const Expr& expr, const Scope* scope);

Value fieldOfPicked(Context& context, const Value& owner, const Expr& expr, const Scope* scope) {
  auto read = [&] {
    return ofPickedInstance(context, owner, expr.span,
                            [&](Instance& instance) { return fieldOf(context, Value::of(&instance), expr, scope); });
  };
  bool several = owner.among->groups.size() > 1 && !context.builder.known(owner.node());
  if (!several || owner.definition == none || !context.builder[owner.node()].closed()) return read();
  Value field;
  {
    Within within(context, context.situation().recordingIn(nullptr));
    field = read();
  }
  return namedField(context, owner, field, expr);
}

Value fieldOf(Context& context, const Value& owner, const Expr& expr, const Scope* scope) {
  if (!owner.usable()) return owner;
  if (owner.sort == Sort::Picked && owner.isInstance() && !owner.isList())
    return fieldOfPicked(context, owner, expr, scope);
  if (owner.sort == Sort::Record) {
    for (std::size_t i = 0; i < owner.items->size(); ++i) {
      if (owner.kernel->body[i].name().text == expr.name.text) return (*owner.items)[i];
    }
  }
  if (owner.sort != Sort::Instance) return notAnInstance(context, owner, expr);
  Instance& instance = *owner.instance;
  if (!expand(context, instance)) return {};
  if (Member* member = accessibleField(context, instance, expr, scope))
    return use(context, foundMember(member), expr.span);
  if (std::optional<Value> value = relative(instance, expr.name.text)) return *value;
  return missingField(context, instance, expr, scope);
}

Value answer(Context& context, bool given) {
  return {.sort = Sort::Bool, .structural = true, .nodes = {context.builder.constant(given ? 1 : 0)}};
}

// Such an input is given. Its value is not computed, since that may itself depend on this answer.
bool isSetByDesign(const Member* member) {
  return member != nullptr && member->isInput() && member->setting && !member->setting->scope->inKind;
}

Value hasValue(Context& context, const Value& value) {
  if (value.sort == Sort::Error) return value;
  Value given = answer(context, value.sort != Sort::Absent);
  if (!value.nodes.empty()) given.nodes = {whereSet(context, value)};
  return given;
}

}  // namespace

Value evaluateName(Context& context, const Expr& expr, const Scope* scope, const Expr* before) {
  if (Found found = findName(context, expr.name.text, scope)) return use(context, found, expr.span);
  context.at(expr.span);
  if (std::optional<Value> value = builtInName(context, expr.name.text, scope)) return *value;
  for (const Scope* frame = scope; frame != nullptr; frame = frame->parent) {
    // A misspelt setting was reported where it stands.
    bool written = frame->visible && frame->visible->contains(expr.name.text);
    if (written && findField(*frame->instance, expr.name.text, true) == nullptr) return {};
  }
  if (context.situation().checking == Checking::Nothing) return {};
  return context.fail(unknownName(context, expr.name, scope, before));
}

Value evaluateField(Context& context, const Expr& expr, const Scope* scope) {
  return fieldOf(context, evaluate(context, expr.operands[0], scope), expr, scope);
}

Value isWrittenAsZero(Context& context, const Expr& expr, const Scope* scope) {
  const Member* member = findName(context, expr.name.text, scope).member;
  if (member == nullptr || member->rate || (member->owner != nullptr && member->owner->cells != nullptr))
    return answer(context, false);
  const Statement& source = *member->source().statement;
  return answer(context, source.kind != StatementKind::Vary && source.value && source.value->kind == ExprKind::Number &&
                             source.value->number == 0);
}

Value isGiven(Context& context, const Expr& expr, const Scope* scope) {
  if (expr.kind != ExprKind::Field) {
    const Member* member = expr.kind == ExprKind::Name ? findName(context, expr.name.text, scope).member : nullptr;
    return isSetByDesign(member) ? answer(context, true) : hasValue(context, evaluate(context, expr, scope));
  }
  auto givenIn = [&](Instance& instance) {
    if (!expand(context, instance)) return Value();
    const Member* member = accessibleField(context, instance, expr, scope);
    // The library cannot know what fields a user's own part has.
    if (member == nullptr && context.inLibrary(expr.span) && !relative(instance, expr.name.text))
      return answer(context, false);
    return isSetByDesign(member) ? answer(context, true)
                                 : hasValue(context, fieldOf(context, Value::of(&instance), expr, scope));
  };
  Value owner = evaluate(context, expr.operands[0], scope);
  if (!owner.isInstance() || owner.isList()) return hasValue(context, fieldOf(context, owner, expr, scope));
  return owner.sort == Sort::Picked ? ofPickedInstance(context, owner, expr.span, givenIn) : givenIn(*owner.instance);
}

Value notAnInstance(Context& context, const Value& owner, const Expr& expr) {
  bool called = expr.kind == ExprKind::FieldCall;
  std::string text = context.quote(expr.operands[0].span);
  Diagnostic wrong = error("wrong-type", expr.span,
                           fmt::format("`{}` is {}, which has no {} `{}`", text, describe(context, owner),
                                       called ? "function" : "field", expr.name.text));
  if (owner.sort == Sort::Tuple || owner.isInstance()) {
    wrong.hint(called ? fmt::format("call it on each: `[p.{}(…) for p in {}]`", expr.name.text, text)
                      : fmt::format("take the field of each: `[p.{} for p in {}]`", expr.name.text, text));
  } else if (called) {
    wrong.hint(
        fmt::format("only a kind's function follows a `.`; any other is called as `{}({})`", expr.name.text, text));
  }
  return context.fail(wrong);
}

}  // namespace camc::expressions
