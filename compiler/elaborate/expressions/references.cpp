#include "compiler/elaborate/expressions/references.h"

#include <cmath>
#include <numbers>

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
  if (name == "pi") return Value::number(builder.constant(std::numbers::pi));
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

Value fieldOf(Context& context, const Value& owner, const Expr& expr, const Scope* scope) {
  if (!owner.usable()) return owner;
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

Value isGiven(Context& context, const Expr& expr, const Scope* scope) {
  auto answer = [&](bool given) {
    return Value{.sort = Sort::Bool, .structural = true, .nodes = {context.builder.constant(given ? 1 : 0)}};
  };
  Member* member = expr.kind == ExprKind::Name ? findName(context, expr.name.text, scope).member : nullptr;
  if (expr.kind == ExprKind::Field) {
    Value owner = evaluate(context, expr.operands[0], scope);
    if (owner.sort == Sort::Instance && expand(context, *owner.instance)) {
      member = accessibleField(context, *owner.instance, expr, scope);
      // The library cannot know what fields a user's own part has.
      if (member == nullptr && context.inLibrary(expr.span) && !relative(*owner.instance, expr.name.text))
        return answer(false);
    }
  }
  // An input that the design sets is given. Its value is not computed, since that may itself depend on this answer.
  if (member != nullptr && member->isInput() && member->setting && !member->setting->scope->inKind) return answer(true);
  Value value = evaluate(context, expr, scope);
  return value.sort == Sort::Error ? value : answer(value.sort != Sort::Absent);
}

Value notAnInstance(Context& context, const Value& owner, const Expr& expr) {
  bool called = expr.kind == ExprKind::FieldCall;
  std::string text = context.quote(expr.operands[0].span);
  Diagnostic wrong = error("wrong-type", expr.span,
                           fmt::format("`{}` is {}, which has no {} `{}`", text, describe(context, owner),
                                       called ? "function" : "field", expr.name.text));
  if (owner.sort == Sort::Tuple) {
    wrong.hint(called ? fmt::format("call it on each: `[p.{}(…) for p in {}]`", expr.name.text, text)
                      : fmt::format("take the field of each: `[p.{} for p in {}]`", expr.name.text, text));
  } else if (called) {
    wrong.hint(
        fmt::format("only a kind's function follows a `.`; any other is called as `{}({})`", expr.name.text, text));
  }
  return context.fail(wrong);
}

}  // namespace camc::expressions
