#include "compiler/elaborate/names.h"

#include <cmath>
#include <numbers>

#include "compiler/elaborate/expressions.h"
#include "compiler/elaborate/instances.h"
#include "compiler/elaborate/modules.h"
#include "compiler/elaborate/units.h"

namespace camc::elaborate {
namespace {

Found foundMember(Member* member) {
  return member == nullptr ? Found() : Found{member->cell, member->name().span, member};
}

Found findInFrame(Context& context, const std::string& name, const Scope& frame) {
  switch (frame.kind) {
    case Scope::Kind::Locals: {
      auto local = frame.locals.find(name);
      return local == frame.locals.end() ? Found() : Found{local->second, local->second->span};
    }
    case Scope::Kind::KindBody: {
      auto field = frame.instance->fields.find(name);
      return field == frame.instance->fields.end() ? Found() : foundMember(field->second);
    }
    case Scope::Kind::Block:
      return frame.visible->contains(name) ? foundMember(findField(*frame.instance, name, true)) : Found();
    case Scope::Kind::File: {
      Declaration* declaration = findDeclaration(context, *frame.module, library::Namespace::Values, name);
      return declaration == nullptr ? Found() : foundMember(declaration->member);
    }
    default: return {};
  }
}

std::optional<Value> relative(Instance& instance, const std::string& name) {
  if (name != "outer" && name != "parts") return std::nullopt;
  if (instance.trial) return Value();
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
  if (name == "infinity") return Value{.sort = Sort::Number, .wild = true, .nodes = {builder.constant(HUGE_VAL)}};
  if (name == "time")
    return Value::number(builder.make(Op::State, {builder.constant(0)}), libraryDimension(context, "Time"));
  if (scope->module->file != nullptr) return std::nullopt;
  if (name == "_deviate") return Value::number(builder.bound(context.deviates));
  if (name == "_unset") return Value{.sort = Sort::Absent, .text = "a value"};
  return std::nullopt;
}

std::vector<std::string> namesInScope(Context& context, const Scope* scope) {
  std::vector<std::string> names = visibleNames(context, *scope->module, library::Namespace::Values);
  names.insert(names.end(), {"pi", "infinity", "true", "false"});
  for (const Scope* frame = scope; frame != nullptr; frame = frame->parent) {
    for (const auto& local : frame->locals) names.push_back(local.first);
    if (frame->visible) names.insert(names.end(), frame->visible->begin(), frame->visible->end());
    if (frame->kind != Scope::Kind::KindBody) continue;
    for (const auto& field : frame->instance->fields) names.push_back(field.first);
  }
  return names;
}

const Expr* trailingLiteral(const Expr* expr) {
  while (expr != nullptr && (expr->kind == ExprKind::Binary || expr->kind == ExprKind::Negate))
    expr = &expr->operands.back();
  return expr != nullptr && expr->unit ? expr : nullptr;
}

// A field of that name that the writer may have had in mind.
std::optional<std::string> likelyField(Context& context, const std::string& name, const Scope* scope) {
  for (const Scope* frame = scope; frame != nullptr; frame = frame->parent) {
    if (frame->kind != Scope::Kind::Block || !frame->instance->fields.contains(name) || frame->visible->contains(name))
      continue;
    return (frame->instance == scope->instance ? "self" : frame->instance->path) + "." + name;
  }
  for (const Instance& instance : context.instances) {
    if (instance.reported && &instance != scope->instance && findField(instance, name, true) != nullptr)
      return instance.path + "." + name;
  }
  return std::nullopt;
}

std::optional<std::string> optionNamed(Context& context, const std::string& name) {
  for (const Member& member : context.members) {
    const std::optional<syntax::Type>& type = member.declared.statement->type;
    if (type && std::ranges::count(type->options, name, &syntax::Name::text) > 0) return '"' + name + '"';
  }
  return std::nullopt;
}

// If the statement in hand sets an input that takes an instance, that instance's kind.
std::optional<std::string> kindWanted(Context& context, const Scope* scope) {
  bool sets = scope->kind == Scope::Kind::Hiding && scope->parent->kind == Scope::Kind::Block;
  const Member* input = sets ? findField(*scope->instance, std::string(scope->hidden), false) : nullptr;
  if (input == nullptr || !input->declared.statement->type) return std::nullopt;
  const std::string& type = input->declared.statement->type->product.name.text;
  Declaration* kind = findDeclaration(context, *input->declared.scope->module, library::Namespace::Types, type);
  return kind != nullptr && kind->statement->kind == StatementKind::Kind ? std::optional(type) : std::nullopt;
}

Diagnostic unknownName(Context& context, const syntax::Name& name, const Scope* scope, const Expr* before) {
  Module& module = *scope->module;
  Diagnostic unknown = error("unknown-name", name.span, fmt::format("`{}` is not defined", name.text));
  bool isUnit = findDeclaration(context, module, library::Namespace::Units, name.text) != nullptr;
  if (const Expr* literal = trailingLiteral(before); isUnit && literal != nullptr) {
    Span whole{name.span.file, literal->unit->span.begin, name.span.end};
    std::string joined = context.oneLine(whole);
    std::erase(joined, ' ');
    return unknown.hint(fmt::format("a unit has no spaces inside: write `{}`", joined)).fix(whole, joined);
  }
  if (const Instance* around = instanceAround(scope); around != nullptr && findFunction(*around, name.text) != nullptr)
    return unknown.hint(fmt::format("`{0}` is a function: call it, as in `{0}(…)`", name.text));
  if (std::optional<std::string> option = optionNamed(context, name.text)) {
    return unknown.hint(fmt::format("an option is written in quotes: {}", *option)).fix(name.span, *option);
  }
  if (std::optional<std::string> kind = kindWanted(context, scope)) {
    suggest(unknown, name, namesInScope(context, scope));
    return unknown.hint(
        fmt::format("declare it with `{} {} {{ … }}`; `camc doc` lists those in the library", *kind, name.text));
  }
  for (Module& other : context.modules) {
    Declaration* declared = other.file != nullptr ? findOwn(other, library::Namespace::Values, name.text) : nullptr;
    if (declared == nullptr || &other == &module || declared->module != &other) continue;
    return unknown.hint(library::isPrivate(name.text)
                            ? fmt::format("it is private to `{}`", other.path)
                            : fmt::format("it is declared in `{}`, which this file must `use` itself", other.path));
  }
  if (name.text == "end") return unknown.hint("the last element of a list is `xs[count(xs)]`");
  if (name.text == "e") return unknown.hint("for a power of Euler's number write `exp(x)`");
  if (name.text == "π") return unknown.hint("write `pi`").fix(name.span, "pi");
  if (name.text == "g")
    return unknown.hint("for gravity, define `g = 9.81 m/s^2`; the gram is a unit, and follows a number: `1 g`");
  if (name.text == "self" || name.text == "outer" || name.text == "parts") {
    return unknown.hint(fmt::format("`{}` has a meaning only inside a kind or an instance's block", name.text));
  }
  if (scope->kind == Scope::Kind::Hiding && scope->hidden == name.text) {
    return unknown.hint(
        "a statement never sees the name that it defines; take the value from elsewhere, as in `prototype." +
        name.text + "`");
  }
  if (std::optional<std::string> field = likelyField(context, name.text, scope)) {
    return unknown.hint(fmt::format("did you mean `{}`?", *field)).fix(name.span, *field);
  }
  if (isUnit) {
    return unknown.hint(
        fmt::format("define it, as in `{0} = …`; if you meant the unit, it follows a number, `1 {0}`, "
                    "or joins another with `*`, as in `N*m`",
                    name.text));
  }
  if (findDeclaration(context, module, library::Namespace::Types, name.text) != nullptr) {
    return unknown.hint(fmt::format(
        "`{0}` is a kind or a type, not a value; an instance is declared with `{0} NAME {{ … }}`", name.text));
  }
  if (suggest(unknown, name, namesInScope(context, scope))) return unknown;
  if (findDeclaration(context, module, library::Namespace::Functions, name.text) != nullptr) {
    return unknown.hint(fmt::format("`{0}` is a function: call it, as in `{0}(…)`", name.text));
  }
  return unknown.hint(
      fmt::format("define it with `{0} = …`, or have it solved for with `{0} = ? in … .. …`", name.text));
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

Value missingField(Context& context, const Instance& instance, const Expr& expr, const Scope* scope) {
  if (!context.inLibrary(expr.span) || instance.outer == nullptr)
    return context.fail(unknownField(context, instance, expr.name));
  const Statement& part = *instance.origin.statement;
  const std::string& outerKind = instance.outer->origin.statement->head.text;
  if (scope->instance != instance.outer) return context.fail(unknownField(context, instance, expr.name));
  return context.fail(
      error("unfit-part", part.name().span,
            fmt::format("{} cannot be a part of {}: it has no `{}`", withArticle(part.head.text),
                        withArticle(outerKind), expr.name.text))
          .hint(fmt::format("declare `{}` outside the block, and set an input to it by name", part.name().text)));
}

const Instance* instanceAround(const Scope* scope) {
  if (!scope->inKind) return nullptr;
  while (scope->kind != Scope::Kind::KindBody) scope = scope->parent;
  return scope->instance;
}

Declaration* findFunction(const Instance& instance, const std::string& name) {
  auto found = instance.kind->functions.find(name);
  return found == instance.kind->functions.end() ? nullptr : found->second;
}

bool hasBrokenField(const Instance& instance, const std::string& name) {
  auto field = instance.fields.find(name);
  return field != instance.fields.end() && field->second->declared.statement->kind == StatementKind::Error;
}

bool isVisible(const Declaration& function, const Scope* scope) {
  if (!library::isPrivate(function.statement->name().text)) return true;
  return function.module == scope->module && (scope->inKind || scope->call != nullptr);
}

Found findName(Context& context, const std::string& name, const Scope* scope) {
  for (const Scope* frame = scope; frame != nullptr; frame = frame->parent) {
    if (frame->kind == Scope::Kind::Hiding && frame->hidden == name) {
      frame = frame->parent;
    } else if (Found found = findInFrame(context, name, *frame)) {
      return found;
    }
  }
  return {};
}

bool isVisible(const Member& field, const Scope* scope) {
  if (!library::isPrivate(field.name().text)) return true;
  const Scope* home = field.declared.scope;
  return home->module == scope->module && (!home->inKind || scope->inKind || scope->call != nullptr);
}

Member* findField(const Instance& instance, const std::string& name, bool partsFirst) {
  auto field = instance.fields.find(name);
  if (field != instance.fields.end() && !partsFirst) return field->second;
  if (auto part = instance.partsByName.find(name); part != instance.partsByName.end()) return part->second;
  return field == instance.fields.end() ? nullptr : field->second;
}

Value evaluateName(Context& context, const Expr& expr, const Scope* scope, const Expr* before) {
  if (Found found = findName(context, expr.name.text, scope)) return use(context, found, expr.span);
  context.at(expr.span);
  if (std::optional<Value> value = builtInName(context, expr.name.text, scope)) return *value;
  for (const Scope* frame = scope; frame != nullptr; frame = frame->parent) {
    // A misspelt setting was reported where it stands.
    bool written = frame->visible && frame->visible->contains(expr.name.text);
    if (written && findField(*frame->instance, expr.name.text, true) == nullptr) return {};
  }
  if (context.situation.checking == Checking::Nothing) return {};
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
  // Its value is not asked for, since that may depend on the answer.
  if (member != nullptr && member->isInput() && member->setting && !member->setting->scope->inKind) return answer(true);
  Value value = evaluate(context, expr, scope);
  return value.sort == Sort::Error ? value : answer(value.sort != Sort::Absent);
}

Diagnostic unknownField(Context& context, const Instance& instance, const syntax::Name& name) {
  const std::string& kind = instance.kind->statement->name().text;
  Diagnostic unknown = error("unknown-field", name.span,
                             fmt::format("`{}` is {}, which has no `{}`", instance.path, withArticle(kind), name.text));
  std::vector<std::string> names;
  std::vector<std::string> inputs;
  for (const Statement& statement : instance.kind->statement->body) {
    if (statement.path.empty() || library::isPrivate(statement.name().text)) continue;
    names.push_back(statement.name().text);
    if (statement.kind == StatementKind::Input) inputs.push_back(statement.name().text);
  }
  for (const Member* part : instance.parts) names.push_back(part->name().text);
  bool isFunction = findFunction(instance, name.text) != nullptr;
  if (isFunction && !library::isPrivate(name.text)) {
    return error("unknown-field", name.span,
                 fmt::format("`{}.{}` is a function, not a value", instance.path, name.text))
        .hint(fmt::format("it cannot be set or read, only called, as in `{}.{}(…)`", instance.path, name.text));
  }
  if (isFunction || instance.fields.contains(name.text))
    return unknown.hint("a name that starts with `_` is private to its kind");
  if (suggest(unknown, name, names)) return unknown;
  if (!inputs.empty()) unknown.note("its inputs are " + listNames(inputs));
  if (context.inLibrary(instance.kind->statement->span))
    unknown.hint(fmt::format("`camc doc {}` lists its inputs and results", kind));
  return unknown;
}

Value need(Context& context, Value value, const Scope* scope, Span span) {
  if (value.sort != Sort::Absent || scope->inKind) return value;
  if (value.instance == nullptr) return context.fail(error("absent-input", span, "this needs a value that is not set"));
  const Instance& instance = *value.instance;
  if (value.text == "outer" && !instance.fields.contains("outer")) {
    return context.fail(
        error("absent-input", span,
              fmt::format("this needs the `outer` of `{}`, which is not a part of anything", instance.path))
            .hint(fmt::format("move `{}` into the block of the instance that it belongs to", instance.path)));
  }
  Diagnostic absent =
      error("absent-input", span, fmt::format("this needs `{}.{}`, which is not set", instance.path, value.text));
  Span declaration = instance.origin.statement->name().span;
  if (context.inLibrary(declaration)) {
    return context.fail(absent.hint(fmt::format("make your own copy with it: `{} mine like {} {{ {} = … }}`",
                                                instance.origin.statement->head.text, instance.path, value.text)));
  }
  return context.fail(absent.label(declaration, fmt::format("has no `{}`", value.text))
                          .hint(fmt::format("add `{} = …` to the block of `{}`", value.text, instance.path)));
}

}  // namespace camc::elaborate
