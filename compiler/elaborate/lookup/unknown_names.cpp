#include "compiler/elaborate/lookup/unknown_names.h"

#include <algorithm>

#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/lookup/names.h"

namespace camc::lookup {

using namespace state;

namespace {

const Expr* trailingLiteral(const Expr* expr) {
  while (expr != nullptr && (expr->kind == ExprKind::Binary || expr->kind == ExprKind::Negate))
    expr = &expr->operands.back();
  return expr != nullptr && expr->unit ? expr : nullptr;
}

// The paths to fields of that name, one of which the writer may have had in mind.
std::vector<std::string> likelyFields(Context& context, const std::string& name, const Scope* scope) {
  for (const Scope* frame = scope; frame != nullptr; frame = frame->parent) {
    if (frame->kind != Scope::Kind::Block || !frame->instance->fields.contains(name) || frame->visible->contains(name))
      continue;
    return {(frame->instance == scope->instance ? "self" : frame->instance->path) + "." + name};
  }
  std::vector<std::string> paths;
  for (const Instance& instance : context.symbols.instances()) {
    if (instance.reported && &instance != scope->instance && findField(instance, name, true) != nullptr)
      paths.push_back(instance.path + "." + name);
  }
  return paths;
}

// A quick fix for each, so that an editor prefers none of several.
Diagnostic& offerPaths(Diagnostic& diagnostic, Span span, const std::vector<std::string>& paths) {
  constexpr std::size_t mostOffered = 5;
  for (std::size_t i = 0; i < std::min(paths.size(), mostOffered); ++i) diagnostic.fix(span, paths[i]);
  return diagnostic;
}

// The same for a kind's function.
std::vector<std::string> likelyFunctions(Context& context, const std::string& name, const Scope* scope) {
  auto has = [&](const Instance& instance) {
    return instance.kind != nullptr && instance.kind->functions.contains(name);
  };
  if (library::isPrivate(name)) return {};
  if (scope->instance != nullptr && has(*scope->instance)) return {"self." + name};
  std::vector<std::string> paths;
  for (const Instance& instance : context.symbols.instances()) {
    if (instance.reported && has(instance)) paths.push_back(instance.path + "." + name);
  }
  return paths;
}

std::optional<std::string> optionNamed(Context& context, const std::string& name) {
  for (const Member& member : context.symbols.members()) {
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

}  // namespace

bool suggest(Diagnostic& diagnostic, const syntax::Name& written, const std::vector<std::string>& candidates) {
  std::string nearest = nearestName(written.text, candidates);
  if (nearest.empty() || nearest == written.text) return false;
  diagnostic.hint(fmt::format("did you mean `{}`?", nearest));
  if (written.span.known()) diagnostic.fix(written.span, nearest);
  return true;
}

std::string withArticle(const std::string& kind) {
  return fmt::format("{} `{}`", kind.find_first_of("aeiou") == 0 ? "an" : "a", kind);
}

Diagnostic unknownName(Context& context, const syntax::Name& name, const Scope* scope, const Expr* before) {
  Module& module = *scope->module;
  Diagnostic unknown = error("unknown-name", name.span, fmt::format("`{}` is not defined", name.text));
  bool isUnit = findDeclaration(context, module, library::Namespace::Units, name.text) != nullptr;
  // Before any guess at a unit: `20 kg * g` is a weight.
  if (name.text == "g")
    return unknown.hint("for gravity, define `g = 9.81 m/s^2`; the gram is a unit, and follows a number: `1 g`");
  if (const Expr* literal = trailingLiteral(before); isUnit && literal != nullptr) {
    Span whole{name.span.file, literal->unit->span.begin, name.span.end};
    std::string joined = context.oneLine(whole);
    std::erase(joined, ' ');
    unknown.hint(fmt::format("a unit has no spaces inside: write `{}`", joined));
    // These are as often a height, a thickness, a length and an area as they are units.
    if (name.text.size() > 1 || name.text.find_first_of("htlLA") != 0) return unknown.fix(whole, joined);
    unknown.hints.insert(unknown.hints.begin(), fmt::format("if it is a value, define it: `{} = …`", name.text));
    return unknown;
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
  for (Module* other : context.symbols.files()) {
    Declaration* declared = findOwn(*other, library::Namespace::Values, name.text);
    if (declared == nullptr || other == &module || declared->module != other) continue;
    return unknown.hint(library::isPrivate(name.text)
                            ? fmt::format("it is private to `{}`", other->path)
                            : fmt::format("it is declared in `{}`, which this file must `use` itself", other->path));
  }
  if (name.text == "end") return unknown.hint("the last element of a list is `xs[count(xs)]`");
  if (name.text == "e") return unknown.hint("for a power of Euler's number write `exp(x)`");
  if (name.text == "π") return unknown.hint("write `pi`").fix(name.span, "pi");
  if (name.text == "self" || name.text == "outer" || name.text == "parts") {
    return unknown.hint(fmt::format("`{}` has a meaning only inside a kind or an instance's block", name.text));
  }
  if (scope->kind == Scope::Kind::Hiding && scope->hidden == name.text) {
    return unknown.hint(
        "a statement never sees the name that it defines; take the value from elsewhere, as in `prototype." +
        name.text + "`");
  }
  if (std::vector<std::string> fields = likelyFields(context, name.text, scope); !fields.empty())
    return offerPaths(unknown, name.span, fields).hint(fmt::format("did you mean {}?", listNames(fields, "or")));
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

Value unknownFunction(Context& context, const Expr& call, const Scope* scope) {
  const syntax::Name& name = call.name;
  if (const Instance* around = instanceAround(scope); around != nullptr && hasBrokenField(*around, name.text))
    return {};
  Declaration* broken = findOwn(*scope->module, library::Namespace::Values, name.text);
  if (broken != nullptr && broken->statement->kind == StatementKind::Error) return {};
  Diagnostic unknown = error("unknown-function", name.span, fmt::format("there is no function `{}`", name.text));
  static const std::map<std::string, std::string> elsewhere{
      {"log", "write `ln` for the natural logarithm or `log10` for the decimal one"},
      {"lg", "write `log10`"},
      {"tg", "write `tan`"},
      {"arctg", "write `atan`"},
      {"arctan", "write `atan`"},
      {"arcsin", "write `asin`"},
      {"arccos", "write `acos`"},
      // Each of these is near in spelling to a function that gives another number.
      {"log2", "write `ln(x) / ln(2)`"},
      {"log1p", "write `ln(1 + x)`"},
      {"exp2", "write `2^x`"},
      {"exp10", "write `10^x`"},
      {"expm1", "write `(exp(x) - 1)`"},
      {"sqr", "write `x^2` for the square, or `sqrt` for the root"},
      {"cbrt", "write `x^(1 / 3)`"},
      {"rsqrt", "write `(1 / sqrt(x))`"},
      {"cot", "write `(1 / tan(x))`"},
      {"ctg", "write `(1 / tan(x))`"},
      {"cotan", "write `(1 / tan(x))`"},
      {"acot", "write `atan2(1, x)`"},
      {"sec", "write `(1 / cos(x))`"},
      {"csc", "write `(1 / sin(x))`"},
      {"sinc", "write `(sin(x * 1 rad) / x)`"},
      {"roundup", "`ceil` rounds towards plus infinity; its second argument is a step, not a count of decimals"},
      {"rounddown", "`floor` rounds towards minus infinity; its second argument is a step, not a count of decimals"},
      {"sumsq", "write `sum(xs^2)`"},
      {"sumif", "write `sum(x for x in xs if …)`"},
      {"countif", "write `count(x for x in xs if …)`"},
      {"median", "there is `mean`, which is another average, and `percentile` for a random variable"},
      {"pow", "write `x^y`"},
      {"pi", "`pi` is a value: write it without brackets"},
      {"PI", "write `pi`"},
      {"IF", "write `if condition then a else b`"},
      {"length", "the number of elements in a list is `count(xs)`"},
      {"linspace", "write `[x for x in a .. b step s]`"},
      {"len", "write `count`"},
      {"average", "write `mean`"},
      {"radians", "an angle carries its unit, as in `45 deg`, and needs no conversion"},
      {"degrees", "to show an angle in degrees, end the line with `-> deg`"}};
  if (std::vector<std::string> paths = likelyFunctions(context, name.text, scope); !paths.empty()) {
    offerPaths(unknown, name.span, paths);
    for (std::string& path : paths) path += "(…)";
    unknown.hint("it belongs to a kind, so name the instance: " + listNames(paths, "or"));
  } else if (auto other = elsewhere.find(name.text); other != elsewhere.end()) {
    unknown.hint(other->second);
  } else if (findName(context, name.text, scope)) {
    unknown.hint(fmt::format("`{0}` is a value: to multiply write `{0} * (…)`, and for an element of a list `{0}[1]`",
                             name.text));
  } else if (findDeclaration(context, *scope->module, library::Namespace::Types, name.text) != nullptr) {
    unknown.hint(fmt::format("`{0}` is a kind: an instance is declared with `{0} NAME {{ … }}`", name.text));
  } else if (!suggest(unknown, name, functionsInScope(context, scope))) {
    unknown.hint("`camc doc` lists the library's functions");
  }
  return context.fail(unknown);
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

}  // namespace camc::lookup
