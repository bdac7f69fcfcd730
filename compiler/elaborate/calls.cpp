#include "compiler/elaborate/calls.h"

#include <algorithm>

#include "compiler/elaborate/builtins.h"
#include "compiler/elaborate/expressions.h"
#include "compiler/elaborate/instances.h"
#include "compiler/elaborate/lists.h"
#include "compiler/elaborate/modules.h"
#include "compiler/elaborate/names.h"
#include "compiler/elaborate/placement.h"
#include "compiler/elaborate/requirements.h"
#include "compiler/elaborate/types.h"
#include "compiler/elaborate/units.h"

namespace camc::elaborate {
namespace {

bool hasAnyDimension(const Statement& declared) {
  return declared.type->product.kind == ExprKind::Name && declared.type->product.name.text == "D";
}

// A kernel whose first argument alone may have any dimension cannot depend on its unit.
bool scalesWithFirst(std::span<const Statement> parameters, std::span<const Statement> results) {
  auto isPlain = [](const Statement& declared) {
    return !declared.type->options.empty() || declared.type->product.kind == ExprKind::Name;
  };
  return hasAnyDimension(parameters.front()) && std::ranges::none_of(parameters.subspan(1), hasAnyDimension) &&
         std::ranges::all_of(parameters, isPlain) && std::ranges::all_of(results, isPlain);
}

struct Argument {
  Cell* cell = nullptr;  // null where the default holds
  Span span;
};

// One expansion of a function. Its cells outlive the call, since unused arguments are checked later.
struct Expansion {
  const Scope* scope = nullptr;
  Peers parameters;
  Peers peers;  // what decides its dimension variables: the inputs of its instance, then its parameters
  std::vector<std::size_t> givenLists;  // parameters that take one value and were given a list
};

class Call {
 public:
  Call(Context& context, Declaration& declaration, const Instance* instance, Span span, const CallFrame* caller)
      : context_(context),
        declaration_(declaration),
        function_(*declaration.statement),
        span_(span),
        frame_(&context.calls.emplace_back(CallFrame{&function_, instance, caller})) {}

  Value run(const std::vector<Argument>& arguments) {
    std::shared_ptr<Expansion> expansion = bind(arguments);
    Value result = function_.kind == StatementKind::Native ? callKernel(*expansion) : expand(*expansion);
    if (expansion->givenLists.empty()) {
      checkUnused(expansion);
      return result;
    }
    std::vector<Value> lists;
    for (std::size_t i : expansion->givenLists) lists.push_back(context_.force(*arguments[i].cell));
    return mapElements(context_, lists, span_, [&](std::span<const Value> elements) {
      std::vector<Argument> single = arguments;
      for (std::size_t k = 0; k < elements.size(); ++k) {
        single[expansion->givenLists[k]].cell =
            context_.newCell("", {}, context_.situation, [value = elements[k]] { return value; });
      }
      return run(single);
    });
  }

 private:
  static Value parameterValue(Context& context, Expansion& expansion, std::size_t index, const Argument& argument) {
    const Statement& parameter = *expansion.parameters[index].first;
    Value value = argument.cell != nullptr
                      ? context.force(*argument.cell)
                      : evaluate(context, *parameter.value, context.hiding(parameter.name().text, expansion.scope));
    TypeSpec type = resolveType(context, parameter, expansion.scope, expansion.peers, value.wild);
    if (argument.cell != nullptr && type.sort == value.sort && !type.list && value.form != Form::Single) {
      expansion.givenLists.push_back(index);
      return {};
    }
    return conform(
        context, value, type,
        {parameter.name().text, argument.cell != nullptr ? argument.span : parameter.span, parameter.name().span});
  }

  std::shared_ptr<Expansion> bind(const std::vector<Argument>& arguments) {
    auto expansion = std::make_shared<Expansion>();
    const Instance* instance = frame_->instance;
    Scope* scope =
        context_.newScope(Scope::Kind::Locals, instance != nullptr ? instance->body : declaration_.module->scope);
    if (instance != nullptr) expansion->peers = inputsWithDimensionVariables(*instance);
    scope->call = frame_;
    expansion->scope = scope;
    auto declare = [&](const Statement& statement, Cell* cell) {
      auto [first, added] = scope->locals.try_emplace(statement.name().text, cell);
      if (!added) context_.fail(definedTwice(statement.name().text, statement.name().span, first->second->span));
    };
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const Statement& parameter = function_.parameters[i];
      Cell* cell = context_.newCell("", parameter.name().span, context_.situation,
                                    [&context = context_, expansion, i, argument = arguments[i]] {
                                      return parameterValue(context, *expansion, i, argument);
                                    });
      expansion->parameters.emplace_back(&parameter, cell);
      expansion->peers.emplace_back(&parameter, cell);
      declare(parameter, cell);
    }
    for (const Statement& local : function_.body) {
      if (function_.kind == StatementKind::Native || !isInPlace(context_, local, Place::Function) || local.path.empty())
        continue;
      declare(local, context_.newCell(local.name().text, local.name().span, context_.situation,
                                      [&context = context_, &local, expansion] {
                                        if (!local.value) return Value();
                                        Value value = evaluate(context, *local.value, expansion->scope);
                                        return conform(
                                            context, value,
                                            resolveType(context, local, expansion->scope, expansion->peers, true),
                                            {local.name().text, local.value->span, local.name().span});
                                      }));
    }
    return expansion;
  }

  Value expand(Expansion& expansion) {
    if (!function_.value) return {};
    Value result = evaluate(context_, *function_.value, expansion.scope);
    TypeSpec type = resolveType(context_, function_, expansion.scope, expansion.peers, true);
    type.list = type.list || result.isList();
    result = conform(context_, result, type, {function_.name().text, function_.value->span, function_.name().span});
    for (const std::vector<Statement>* statements : {&function_.body, &function_.parameters}) {
      for (auto statement = statements->rbegin(); statement != statements->rend(); ++statement) {
        for (const syntax::Condition& condition : statement->conditions) {
          result = demand(context_, result, condition, expansion.scope,
                          fmt::format("`{}` cannot take these values", function_.name().text), span_);
        }
      }
    }
    result.definition = none;
    result.written = none;
    return result;
  }

  void checkUnused(const std::shared_ptr<Expansion>& expansion) {
    if (context_.inLibrary(span_)) return;
    for (const auto& local : expansion->scope->locals) {
      Cell* cell = local.second;
      bool isParameter = cell->name.empty();
      if (cell->state == Cell::State::Done || (!isParameter && context_.inLibrary(cell->span))) continue;
      context_.defer(Checking::NamesAndUnits, [&context = context_, cell] {
        cell->situation = context.situation;
        context.force(*cell);
      });
    }
  }

  UnitId unitOf(const Value& value) const {
    if (value.definition == none) return value.written;
    const auto& quantity = context_.model.definitions[value.definition].quantity;
    return quantity ? quantity->unit : none;
  }

  Value callKernel(Expansion& expansion) {
    graph::Operation operation{.kernel = kernels::findKernel(function_.name().text), .listResults = {}};
    if (operation.kernel == nullptr) return {};
    std::vector<Value> values;
    for (const auto& parameter : expansion.parameters) values.push_back(context_.force(*parameter.second));
    if (std::optional<Value> unusable = firstUnusable(values)) return *unusable;
    context_.at(span_);
    std::span<const Statement> declared = function_.body.empty() ? std::span(&function_, 1) : std::span(function_.body);
    // So a long history is read where it lies, and the results are scaled instead.
    const double scale = scalesWithFirst(function_.parameters, declared) ? takeOutScale(context_, values[0]) : 1;
    std::vector<NodeId> arguments;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const syntax::Type& type = *function_.parameters[i].type;
      auto option = std::ranges::find(type.options, values[i].text, [](const syntax::Name& name) { return name.text; });
      arguments.push_back(!type.options.empty()
                              ? context_.builder.constant(static_cast<double>(option - type.options.begin()))
                          : type.list ? arrayOf(context_, values[i])
                                      : values[i].node());
      operation.listArguments.push_back(type.list);
    }
    for (const Statement& result : declared) operation.listResults.push_back(result.type->list);
    NodeId call = context_.builder.call(std::move(operation), std::move(arguments));
    std::vector<Value> results;
    for (const Statement& result : declared) {
      TypeSpec type = resolveType(context_, result, expansion.scope, expansion.peers, true);
      context_.at(span_);
      NodeId pick = context_.builder.make(type.list ? Op::PickList : Op::Pick, {call},
                                          static_cast<std::uint32_t>(results.size()));
      Value value{.sort = type.sort, .dimension = type.dimension.value_or(plainNumber), .nodes = {pick}};
      results.push_back(type.list ? fromArray(context_, pick, value) : value);
      if (scale != 1 && hasAnyDimension(result)) {
        results.back() = elementwise(context_, Op::Multiply,
                                     {results.back(), Value::number(context_.builder.constant(scale))}, span_, value);
      }
      // Lives in hours give a median in hours.
      if (value.dimension != plainNumber && value.dimension == values[0].dimension)
        results.back().written = unitOf(values[0]);
    }
    if (function_.body.empty()) return results.front();
    return {
        .sort = Sort::Record, .items = std::make_shared<std::vector<Value>>(std::move(results)), .kernel = &function_};
  }

  Context& context_;
  Declaration& declaration_;
  const Statement& function_;
  Span span_;
  const CallFrame* frame_;
};

// The path to a kind's function of that name, which the writer may have had in mind.
std::optional<std::string> likelyFunction(Context& context, const std::string& name, const Scope* scope) {
  auto has = [&](const Instance& instance) {
    return instance.kind != nullptr && instance.kind->functions.contains(name);
  };
  if (library::isPrivate(name)) return std::nullopt;
  if (scope->instance != nullptr && has(*scope->instance)) return "self." + name;
  for (const Instance& instance : context.instances) {
    if (instance.reported && has(instance)) return instance.path + "." + name;
  }
  return std::nullopt;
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
  std::vector<std::string> candidates = visibleNames(context, *scope->module, library::Namespace::Functions);
  if (const Instance* around = instanceAround(scope)) {
    for (const auto& function : around->kind->functions) candidates.push_back(function.first);
  }
  if (std::optional<std::string> path = likelyFunction(context, name.text, scope)) {
    unknown.hint(fmt::format("it belongs to a kind, so name the instance: `{}(…)`", *path)).fix(name.span, *path);
  } else if (auto other = elsewhere.find(name.text); other != elsewhere.end()) {
    unknown.hint(other->second);
  } else if (findName(context, name.text, scope)) {
    unknown.hint(fmt::format("`{0}` is a value: to multiply write `{0} * (…)`, and for an element of a list `{0}[1]`",
                             name.text));
  } else if (findDeclaration(context, *scope->module, library::Namespace::Types, name.text) != nullptr) {
    unknown.hint(fmt::format("`{0}` is a kind: an instance is declared with `{0} NAME {{ … }}`", name.text));
  } else if (!suggest(unknown, name, candidates)) {
    unknown.hint("`camc doc` lists the library's functions");
  }
  return context.fail(unknown);
}

// A kind's function may call itself on another instance, such as a part: there are only so many.
std::optional<Diagnostic> recursion(const Expr& call, const Statement& function, const Instance* instance,
                                    const CallFrame* caller) {
  const CallFrame* same = caller;
  while (same != nullptr && (same->function != &function || same->instance != instance)) same = same->caller;
  if (same == nullptr) return std::nullopt;
  std::vector<std::string> through;
  for (; caller != same; caller = caller->caller) through.insert(through.begin(), caller->function->name().text);
  return error("recursion", call.span,
               fmt::format("`{}` calls itself{}", function.name().text,
                           through.empty() ? "" : " through " + listNames(through)))
      .hint("there is no recursion: use `sum` or `product` over a `for`, or let a `?` be solved for");
}

std::string signature(const Expr& call, const std::vector<Parameter>& parameters) {
  std::vector<std::string> names;
  names.reserve(parameters.size());
  for (const Parameter& parameter : parameters) names.push_back(parameter.name + (parameter.optional ? " = …" : ""));
  return fmt::format("it is called as `{}({})`", call.name.text, fmt::join(names, ", "));
}

// `instance` is null for a function of a file.
Value callDeclared(Context& context, const Expr& call, const Scope* scope, Declaration& declaration,
                   const Instance* instance) {
  const Statement& function = *declaration.statement;
  if (function.kind == StatementKind::Native && declaration.module->file != nullptr) return {};
  context.link(call.name.span, function.name().span);
  if (std::optional<Diagnostic> circle = recursion(call, function, instance, scope->call)) return context.fail(*circle);
  declaration.used = declaration.used || context.situation.checking == Checking::Everything;

  std::vector<Parameter> parameters;
  for (const Statement& parameter : function.parameters) {
    if (parameter.path.empty()) return {};
    parameters.push_back({parameter.name().text, parameter.value.has_value()});
  }
  std::optional<std::vector<const Expr*>> matched = matchArguments(context, call, parameters);
  if (!matched) return {};
  Situation outside = context.situation;
  outside.drawing = {};
  std::vector<Argument> arguments;
  for (const Expr* expr : *matched) {
    arguments.push_back(
        expr == nullptr ? Argument()
                        : Argument{context.newCell("", expr->span, outside,
                                                   [&context, expr, scope] { return evaluate(context, *expr, scope); }),
                                   expr->span});
  }
  Within within(context);
  if (!context.inLibrary(call.span)) context.situation.site = call.span;
  std::size_t told = context.diagnostics().size();
  Value result = Call(context, declaration, instance, call.span, scope->call).run(arguments);
  for (; told < context.diagnostics().size() && !context.inLibrary(call.span); ++told) {
    Diagnostic& inside = context.diagnostics()[told];
    bool inBody = inside.span.file == function.span.file && inside.span.begin >= function.span.begin &&
                  inside.span.end <= function.span.end;
    if (inBody && inside.code == "dimension-mismatch") inside.label(call.span, "in this call");
  }
  return result;
}

}  // namespace

std::optional<std::vector<const Expr*>> matchArguments(Context& context, const Expr& call,
                                                       const std::vector<Parameter>& parameters) {
  std::vector<const Expr*> matched(parameters.size());
  std::vector<std::string> names;
  names.reserve(parameters.size());
  for (const Parameter& parameter : parameters) names.push_back(parameter.name);
  auto refuse = [&](Span span, std::string message, const syntax::Name* misspelt = nullptr) {
    Diagnostic wrong = error("wrong-arguments", span, std::move(message));
    if (misspelt != nullptr) suggest(wrong, *misspelt, names);
    context.fail(wrong.hint(signature(call, parameters)));
    return std::nullopt;
  };
  std::span<const Expr> arguments = argumentsOf(call);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Expr& argument = arguments[i];
    if (argument.kind == ExprKind::Error) return std::nullopt;
    bool named = argument.kind == ExprKind::Argument;
    auto index = named ? static_cast<std::size_t>(std::ranges::find(names, argument.name.text) - names.begin()) : i;
    if (index >= parameters.size() && named) {
      return refuse(argument.name.span, fmt::format("`{}` has no parameter `{}`", call.name.text, argument.name.text),
                    &argument.name);
    }
    if (index >= parameters.size()) {
      return refuse(argument.span, fmt::format("`{}` is given {} arguments, but takes {}", call.name.text,
                                               arguments.size(), parameters.size()));
    }
    if (matched[index] != nullptr) return refuse(argument.span, fmt::format("`{}` is given twice", names[index]));
    matched[index] = named ? &argument.operands[0] : &argument;
  }
  std::vector<std::string> missing;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    if (matched[i] == nullptr && !parameters[i].optional) missing.push_back(names[i]);
  }
  if (!missing.empty()) return refuse(call.span, fmt::format("`{}` needs {} too", call.name.text, listNames(missing)));
  return matched;
}

Value evaluateCall(Context& context, const Expr& call, const Scope* scope) {
  if (const Instance* around = instanceAround(scope)) {
    if (Declaration* function = findFunction(*around, call.name.text))
      return callDeclared(context, call, scope, *function, around);
  }
  Module& module = *scope->module;
  Builtin builtin = findBuiltin(call.name.text);
  bool own = module.file != nullptr && findOwn(module, library::Namespace::Functions, call.name.text) != nullptr;
  if (builtin != nullptr && !own && (module.file == nullptr || !library::isPrivate(call.name.text)))
    return builtin(context, call, scope);
  Declaration* declaration = findDeclaration(context, module, library::Namespace::Functions, call.name.text);
  if (declaration == nullptr) return unknownFunction(context, call, scope);
  return callDeclared(context, call, scope, *declaration, nullptr);
}

Value evaluateFieldCall(Context& context, const Expr& call, const Scope* scope) {
  Value owner = evaluate(context, call.operands[0], scope);
  if (!owner.usable()) return owner;
  if (owner.sort != Sort::Instance) return notAnInstance(context, owner, call);
  Instance& instance = *owner.instance;
  if (!expand(context, instance) || hasBrokenField(instance, call.name.text)) return {};
  Declaration* function = findFunction(instance, call.name.text);
  if (function != nullptr && isVisible(*function, scope)) {
    if (context.model.withWorking && !context.inTrial) {
      context.model.fieldCalls[call.name.span].insert(
          {function->statement, instance.id, scope->instance != nullptr ? scope->instance->id : none});
    }
    return callDeclared(context, call, scope, *function, &instance);
  }
  const Member* field = findField(instance, call.name.text, true);
  if (field == nullptr || !isVisible(*field, scope)) return missingField(context, instance, call, scope);
  std::string path = context.quote({call.span.file, call.span.begin, call.name.span.end});
  return context.fail(
      error("unknown-function", call.name.span, fmt::format("`{}` is a value, not a function", path))
          .hint(fmt::format("to multiply write `{0} * (…)`, and for an element of a list `{0}[1]`", path)));
}

void tryFunction(Context& context, Declaration& function) {
  std::vector<Argument> arguments;
  for (const Statement& parameter : function.statement->parameters) {
    if (parameter.path.empty()) return;
    Cell* unknown = context.newCell("", parameter.span, context.situation, [&context, &parameter, &function] {
      return placeholder(context,
                         resolveType(context, parameter, function.module->scope, {{&parameter, nullptr}}, false));
    });
    arguments.push_back({unknown, parameter.span});
  }
  Call(context, function, function.example, function.statement->span, nullptr).run(arguments);
}

}  // namespace camc::elaborate
