#include "compiler/elaborate/typing/types.h"

#include <algorithm>

#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/lookup/names.h"
#include "compiler/elaborate/lookup/rows.h"
#include "compiler/elaborate/lookup/unknown_names.h"
#include "compiler/elaborate/typing/conversions.h"
#include "compiler/elaborate/typing/dimension_names.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/temperatures.h"

namespace camc::typing {

using namespace state;
using namespace lookup;

namespace {

// The letter of a dimension variable: `D`, or `ΔD` for the difference of two such values. 0 for any other name.
char letterOf(std::string_view name) {
  constexpr std::string_view delta = "Δ";
  if (name.starts_with(delta)) name.remove_prefix(delta.size());
  return name.size() == 1 && name[0] >= 'A' && name[0] <= 'Z' ? name[0] : '\0';
}

class TypeReader {
 public:
  TypeReader(Context& context, const Scope* scope, const Peers& peers, const Statement* declared, bool open)
      : context_(context), scope_(scope), peers_(peers), declared_(declared), open_(open) {}

  TypeSpec read(const syntax::Type& type) {
    TypeSpec spec = type.options.empty() ? product(type.product) : TypeSpec{Sort::Text};
    spec.list = type.list;
    spec.mayBePicked = true;
    spec.countsCycles = type.product.kind == ExprKind::Name && type.product.name.text == "Frequency";
    for (const syntax::Name& option : type.options) spec.options.push_back(option.text);
    return spec;
  }

 private:
  std::optional<DimensionId> variable(const std::string& name) {
    for (const auto& [peer, cell] : peers_) {
      if (peer == declared_ && !open_) break;
      bool sameLetter = peer->type && peer->type->product.kind == ExprKind::Name &&
                        letterOf(peer->type->product.name.text) == letterOf(name);
      if (!sameLetter || cell->state == Cell::State::Working) continue;
      Value value = context_.force(*cell);
      if (value.sort == Sort::Number && !value.anyDimension)
        return name.size() == 1 ? value.dimension : differenceOf(context_, value.dimension);
    }
    return std::nullopt;
  }

  // A part's kind says what the dimension is unless the instance around it says otherwise.
  std::optional<TypeSpec> ofKind(const syntax::Name& name) {
    const Instance* instance = instanceAround(scope_);
    const Statement* dimension = instance != nullptr ? findDimension(*instance, name.text, name.span) : nullptr;
    if (dimension == nullptr) return std::nullopt;
    context_.link(name.span, dimension->name().span);
    while (const Statement* outers =
               instance->outer != nullptr ? findDimension(*instance->outer, name.text) : nullptr) {
      instance = instance->outer;
      dimension = outers;
    }
    const std::optional<DimensionId> id = dimensionOf(context_, *dimension->type, instance->body);
    return id ? TypeSpec{.sort = Sort::Number, .dimension = id} : TypeSpec();
  }

  TypeSpec named(const syntax::Name& name) {
    if (std::optional<TypeSpec> own = ofKind(name)) return *own;
    if (Declaration* declaration = findDeclaration(context_, *scope_->module, library::Namespace::Types, name.text)) {
      context_.link(name.span, declaration->statement->name().span);
      if (declaration->cell == nullptr) return {.sort = Sort::Instance, .kind = declaration->statement};
      Value dimension = context_.force(*declaration->cell);
      return {.sort = dimension.sort, .dimension = dimension.dimension};
    }
    if (name.text == "Number") return {.sort = Sort::Number, .dimension = plainNumber};
    if (name.text == "Bool") return {Sort::Bool};
    if (name.text == "Text") return {Sort::Text};
    if (letterOf(name.text) != 0 && !peers_.empty()) return {.sort = Sort::Number, .dimension = variable(name.text)};
    Diagnostic unknown = error("unknown-type", name.span, fmt::format("there is no type `{}`", name.text));
    std::vector<std::string> candidates = visibleNames(context_, *scope_->module, library::Namespace::Types);
    candidates.insert(candidates.end(), {"Number", "Bool", "Text"});
    if (Declaration* unit = findDeclaration(context_, *scope_->module, library::Namespace::Units, name.text)) {
      DimensionId dimension = context_.force(*unit->cell).dimension;
      bool known = dimension != plainNumber && hasName(context_, dimension);
      unknown.hint(fmt::format(
          "`{0}` is a unit, and a type is a dimension such as `{1}`; to show a value in it, end the line with `-> {0}`",
          name.text, known ? context_.units.declarationOf(dimension)->statement->name().text : "Length"));
    } else if (!suggest(unknown, name, candidates)) {
      unknown.hint("a type is `Number`, a dimension such as `Force / Length`, `Bool`, `Text` or a kind");
    }
    context_.fail(unknown);
    return {};
  }

  TypeSpec refuse(const Expr& expr) {
    context_.fail(error("bad-type", expr.span, fmt::format("`{}` is not a type", context_.quote(expr.span)))
                      .hint("only dimensions can be multiplied, divided and raised to a constant fraction"));
    return {};
  }

  TypeSpec factor(const Expr& expr) {
    TypeSpec spec = product(expr);
    if (!spec.dimension || !context_.units.isPoint(*spec.dimension)) return spec;
    context_.fail(error("offset-unit", expr.span, "a point on a temperature scale cannot be a factor of a dimension")
                      .hint("use `Temperature`, the dimension of differences and of absolute temperatures"));
    return {};
  }

  TypeSpec combine(const Expr& expr) {
    syntax::Operator op = expr.operators[0];
    TypeSpec left = factor(expr.operands[0]);
    if (op == syntax::Operator::Power) {
      Value power = evaluate(context_, expr.operands[1], scope_);
      if (left.sort == Sort::Error || power.sort == Sort::Error) return {};
      std::optional<double> known =
          power.sort == Sort::Number && !power.isList() ? context_.builder.known(power.node()) : std::nullopt;
      std::optional<Rational> exponent = known ? model::asRational(*known) : std::nullopt;
      if (left.sort != Sort::Number || !exponent) return refuse(expr);
      if (left.dimension) left.dimension = context_.dimensions.power(*left.dimension, *exponent);
      return left;
    }
    TypeSpec right = factor(expr.operands[1]);
    if (left.sort == Sort::Error || right.sort == Sort::Error) return {};
    bool divides = op == syntax::Operator::Divide;
    if (left.sort != Sort::Number || right.sort != Sort::Number || (!divides && op != syntax::Operator::Multiply))
      return refuse(expr);
    if (!left.dimension || !right.dimension) return {Sort::Number};
    DimensionId raised = context_.dimensions.power(*right.dimension, {divides ? -1 : 1});
    return {.sort = Sort::Number, .dimension = context_.dimensions.multiply(*left.dimension, raised)};
  }

  TypeSpec product(const Expr& expr) {
    if (expr.kind == ExprKind::Error) return {};
    if (expr.kind == ExprKind::Name) return named(expr.name);
    if (expr.kind == ExprKind::Group) return product(expr.operands[0]);
    if (expr.kind == ExprKind::Number && expr.number == 1 && !expr.unit)
      return {.sort = Sort::Number, .dimension = plainNumber};
    return expr.kind == ExprKind::Binary ? combine(expr) : refuse(expr);
  }

  Context& context_;
  const Scope* scope_;
  const Peers& peers_;
  const Statement* declared_;
  bool open_;
};

std::string describeType(Context& context, const TypeSpec& type) {
  if (type.sort == Sort::Instance) return withArticle(type.kind->name().text);
  if (type.sort == Sort::Number) return type.dimension ? describe(context, *type.dimension) : "a number";
  if (!type.options.empty()) return fmt::format("one of \"{}\"", fmt::join(type.options, "\", \""));
  return describe(context, Value{type.sort});
}

Value mismatch(Context& context, const Value& value, const TypeSpec& type, const Subject& subject) {
  std::string message = fmt::format("`{}` must be {}, but this is {}", subject.name, describeType(context, type),
                                    describe(context, value));
  bool numbers = value.sort == Sort::Number && type.sort == Sort::Number;
  Diagnostic wrong =
      numbers ? error("dimension-mismatch", subject.value, message) : error("wrong-type", subject.value, message);
  if (!context.inLibrary(subject.declaration)) wrong.label(subject.declaration, "declared here");
  if (numbers) hintConversion(context, wrong, subject.value, value, *type.dimension);
  if (type.sort == Sort::Instance && value.sort == Sort::Instance &&
      value.instance->origin.statement->head.text == type.kind->name().text) {
    wrong.hint(fmt::format("these are two kinds of one name: give your own `{}` another name", type.kind->name().text));
  } else if (type.sort == Sort::Instance) {
    wrong.hint(fmt::format("declare one with `{} NAME {{ … }}`, and write its name here, without quotes",
                           type.kind->name().text));
  } else if (type.sort == Sort::Number && value.isInstance() && !value.isList()) {
    wrong.hint(fmt::format("name one of its fields, as in `{}.…`", context.quote(subject.value)));
  }
  return numbers ? context.failMismatch(wrong, value.dimension, *type.dimension) : context.fail(wrong);
}

Value conformOption(Context& context, Value value, const TypeSpec& type, const Subject& subject) {
  if (type.options.empty() || std::ranges::count(type.options, value.text) > 0) return value;
  Diagnostic unknown =
      error("unknown-option", subject.value,
            fmt::format("`{}` must be {}, not \"{}\"", subject.name, describeType(context, type), value.text));
  if (std::string nearest = nearestName(value.text, type.options); !nearest.empty()) {
    unknown.hint(fmt::format("did you mean \"{}\"?", nearest)).fix(subject.value, '"' + nearest + '"');
  }
  return context.fail(unknown);
}

// A text that is no option is refused now if it is written, and where it is picked if it comes from a table.
Value conformPickedOption(Context& context, Value value, const TypeSpec& type, const Subject& subject) {
  const std::vector<std::string>& names = *value.among->names;
  auto allowed = std::make_shared<std::vector<double>>(names.size());
  std::ranges::transform(names, allowed->begin(),
                         [&](const std::string& name) { return std::ranges::count(type.options, name) > 0 ? 1 : 0; });
  auto wrong = static_cast<std::size_t>(std::ranges::find(*allowed, 0) - allowed->begin());
  if (type.options.empty() || wrong == names.size()) return value;
  if (!value.among->fromTable) return conformOption(context, {.sort = Sort::Text, .text = names[wrong]}, type, subject);
  context.at(subject.value);
  NodeId table = context.builder.data(std::move(allowed));
  for (NodeId& node : value.nodes) {
    node = context.ensure(context.builder.make(Op::At, {table, node}), node,
                          fmt::format("`{}` must be {}", subject.name, describeType(context, type)));
  }
  return value;
}

Value conformPicked(Context& context, Value value, const TypeSpec& type, const Subject& subject) {
  if (type.sort != (value.isText() ? Sort::Text : Sort::Instance)) return mismatch(context, value, type, subject);
  if (!type.list) value = expectSingle(context, value, subject.value, fmt::format("`{}`", subject.name));
  if (!value.usable()) return value;
  if (!type.mayBePicked && value.isText() && !value.isList())
    return conform(context, expectSettled(context, value, subject.value, fmt::format("`{}`", subject.name)), type,
                   subject);
  if (value.isText()) return conformPickedOption(context, value, type, subject);
  for (const Alternatives::Group& group : value.among->groups) {
    if (group.instance != nullptr && !conform(context, Value::of(group.instance), type, subject).usable()) return {};
    if (group.catalogue != nullptr && group.catalogue->kind->statement != type.kind)
      return mismatch(context, Value::of(&instanceIn(context, value.with(value.node()), group)), type, subject);
  }
  return value;
}

}  // namespace

Peers inputsWithDimensionVariables(const Instance& instance) {
  Peers inputs;
  for (const Statement& input : instance.kind->statement->body) {
    if (input.kind != StatementKind::Input || !input.type || letterOf(input.type->product.name.text) == 0) continue;
    auto field = instance.fields.find(input.name().text);
    if (field != instance.fields.end()) inputs.emplace_back(&input, field->second->cell);
  }
  return inputs;
}

TypeSpec resolveType(Context& context, const Statement& declared, const Scope* scope, const Peers& peers, bool open) {
  return declared.type ? TypeReader(context, scope, peers, &declared, open).read(*declared.type) : TypeSpec();
}

std::optional<DimensionId> dimensionOf(Context& context, const syntax::Type& type, const Scope* scope) {
  TypeSpec spec = TypeReader(context, scope, {}, nullptr, false).read(type);
  if (spec.sort != Sort::Error && (spec.sort != Sort::Number || spec.list)) {
    context.fail(error("bad-type", type.span, fmt::format("`{}` is not a dimension", context.quote(type.span))));
  }
  return spec.sort == Sort::Number ? spec.dimension : std::nullopt;
}

Value conform(Context& context, Value value, const TypeSpec& type, const Subject& subject) {
  if (!value.usable() || type.sort == Sort::Error) return value;
  if (type.list && value.form == Form::Short && value.nodes.empty() && type.sort != Sort::Number)
    return Value::tuple({});
  if (value.sort == Sort::Picked) return conformPicked(context, value, type, subject);
  if (type.list && value.sort == Sort::Tuple && type.sort != Sort::Number && type.sort != Sort::Bool) {
    TypeSpec element = type;
    element.list = false;
    bool fits = std::ranges::all_of(
        *value.items, [&](const Value& item) { return conform(context, item, element, subject).sort != Sort::Error; });
    return fits ? value : Value();
  }
  if (type.list && value.sort == Sort::Tuple && value.items->empty())
    value = {.sort = type.sort, .form = Form::Short, .anyDimension = true};
  if (value.sort != type.sort) return mismatch(context, value, type, subject);
  if (value.sort == Sort::Text) return conformOption(context, value, type, subject);
  if (value.sort == Sort::Instance) {
    if (!expand(context, *value.instance)) return {};
    return value.instance->kind->statement == type.kind ? value : mismatch(context, value, type, subject);
  }
  if (type.dimension) {
    if (!fitsDimension(context, value, *type.dimension)) return mismatch(context, value, type, subject);
    value.dimension = *type.dimension;
    value.anyDimension = false;
    if (type.countsCycles && value.turning.counts != Counts::Cycles) value.turning = {Counts::Declared};
  }
  if (type.list || !value.isList()) return value;
  if (value.form == Form::Short && value.nodes.size() == 1) {
    value.form = Form::Single;
    return value;
  }
  return context.fail(
      error("wrong-type", subject.value, fmt::format("`{}` must be one value, but this is a list", subject.name))
          .hint("take one element with `[1]`, reduce it with `max` or `sum`, or try each in turn with a `sweep`"));
}

Value placeholder(Context& context, const TypeSpec& type) {
  if (type.sort != Sort::Number || type.list || !type.dimension) return {};
  return Value::number(context.builder.variable(Op::Parameter, none), *type.dimension);
}

}  // namespace camc::typing
