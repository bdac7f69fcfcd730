#include "compiler/elaborate/calls/functions.h"

#include "compiler/elaborate/calls/arguments.h"
#include "compiler/elaborate/calls/native_functions.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/expressions/where_clauses.h"
#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/lookup/placement.h"
#include "compiler/elaborate/typing/types.h"

namespace camc::calls {

using namespace state;
using namespace lookup;
using namespace typing;
using namespace expressions;

namespace {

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
        frame_{&function_, instance, caller} {}

  // A list given to a parameter that takes one value shows only when that parameter is used. The function is then
  // run again for each element.
  Value run(const std::vector<Argument>& arguments) {
    std::shared_ptr<Expansion> expansion = bind(arguments);
    Value result = function_.kind == StatementKind::Native
                       ? callKernel(context_, function_, expansion->scope, expansion->parameters, span_)
                       : evaluateBody(*expansion);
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
            context_.cells.add("", {}, context_.situation(), [value = elements[k]] { return value; });
      }
      return run(single);
    });
  }

  const Scope* scopeWith(const std::vector<Argument>& arguments) { return bind(arguments)->scope; }

 private:
  static Value parameterValue(Context& context, Expansion& expansion, std::size_t index, const Argument& argument) {
    const Statement& parameter = *expansion.parameters[index].first;
    Value value = argument.cell != nullptr ? context.force(*argument.cell)
                                           : evaluate(context, *parameter.value,
                                                      context.scopes.hiding(parameter.name().text, expansion.scope));
    TypeSpec type = resolveType(context, parameter, expansion.scope, expansion.peers, value.anyDimension);
    if (argument.cell != nullptr && type.sort == value.sort && !type.list && value.form != Form::Single) {
      expansion.givenLists.push_back(index);
      return {};
    }
    return conform(
        context, value, type,
        {parameter.name().text, argument.cell != nullptr ? argument.span : parameter.span, parameter.name().span});
  }

  static Value localValue(Context& context, const Expansion& expansion, const Statement& local) {
    if (!local.value) return {};
    Value value = evaluate(context, *local.value, expansion.scope);
    return conform(context, value, resolveType(context, local, expansion.scope, expansion.peers, true),
                   {local.name().text, local.value->span, local.name().span});
  }

  std::shared_ptr<Expansion> bind(const std::vector<Argument>& arguments) {
    auto expansion = std::make_shared<Expansion>();
    const Instance* instance = frame_.instance;
    Scope* scope = context_.scopes.call(frame_, instance != nullptr ? instance->body : declaration_.module->scope);
    if (instance != nullptr) expansion->peers = inputsWithDimensionVariables(*instance);

    expansion->scope = scope;
    auto declare = [&](const Statement& statement, Cell* cell) {
      auto [first, added] = scope->locals.try_emplace(statement.name().text, cell);
      if (!added) context_.fail(definedTwice(statement.name().text, statement.name().span, first->second->span));
    };
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      const Statement& parameter = function_.parameters[i];
      Cell* cell = context_.cells.add("", parameter.name().span, context_.situation(),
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
      declare(local, context_.cells.add(
                         local.name().text, local.name().span, context_.situation(),
                         [&context = context_, &local, expansion] { return localValue(context, *expansion, local); }));
    }
    return expansion;
  }

  Value evaluateBody(Expansion& expansion) {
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

  // Arguments and local values are lazy, so those that the result did not need have not been read for mistakes yet.
  void checkUnused(const std::shared_ptr<Expansion>& expansion) {
    if (context_.inLibrary(span_)) return;
    for (const auto& local : expansion->scope->locals) {
      Cell* cell = local.second;
      bool isParameter = cell->name.empty();
      if (cell->state == Cell::State::Done || (!isParameter && context_.inLibrary(cell->span))) continue;
      context_.defer(Checking::NamesAndUnits, [&context = context_, cell] {
        cell->situation = context.situation();
        context.force(*cell);
      });
    }
  }

  Context& context_;
  Declaration& declaration_;
  const Statement& function_;
  Span span_;
  CallFrame frame_;
};

// A kind's function may call itself on another instance, such as a part. That ends, since instances are finite.
std::optional<Diagnostic> findRecursion(const Expr& call, const Statement& function, const Instance* instance,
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

}  // namespace

Value callDeclared(Context& context, const Expr& call, const Scope* scope, Declaration& declaration,
                   const Instance* instance) {
  const Statement& function = *declaration.statement;
  if (function.kind == StatementKind::Native && !declaration.module->isLibrary()) return {};
  context.link(call.name.span, function.name().span);
  if (std::optional<Diagnostic> circle = findRecursion(call, function, instance, scope->call))
    return context.fail(*circle);
  declaration.used = declaration.used || context.situation().checking == Checking::Everything;

  std::vector<Parameter> parameters;
  for (const Statement& parameter : function.parameters) {
    if (parameter.path.empty()) return {};
    parameters.push_back({parameter.name().text, parameter.value.has_value()});
  }
  std::optional<std::vector<const Expr*>> matched = matchArguments(context, call, parameters);
  if (!matched) return {};
  Situation outside = context.situation().distributing({});
  std::vector<Argument> arguments;
  for (const Expr* expr : *matched) {
    arguments.push_back(expr == nullptr ? Argument()
                                        : Argument{context.cells.add("", expr->span, outside,
                                                                     [&context, expr, scope] {
                                                                       return evaluate(context, *expr, scope);
                                                                     }),
                                                   expr->span});
  }
  Within within(context, context.inLibrary(call.span) ? context.situation() : context.situation().at(call.span));
  std::size_t reported = context.reporter.count();
  Value result = Call(context, declaration, instance, call.span, scope->call).run(arguments);
  if (!context.inLibrary(call.span)) context.reporter.blameCall(reported, function.span, call.span);
  return result;
}

void tryFunction(Context& context, Declaration& function) {
  std::vector<Argument> arguments;
  for (const Statement& parameter : function.statement->parameters) {
    if (parameter.path.empty()) return;
    Cell* unknown = context.cells.add("", parameter.span, context.situation(), [&context, &parameter, &function] {
      return placeholder(context,
                         resolveType(context, parameter, function.module->scope, {{&parameter, nullptr}}, false));
    });
    arguments.push_back({unknown, parameter.span});
  }
  Call(context, function, function.example, function.statement->span, nullptr).run(arguments);
}

const Scope* scopeInside(Context& context, Declaration& function, const Instance* instance,
                         const std::function<Value(const Statement& parameter)>& argumentFor) {
  std::vector<Argument> arguments;
  for (const Statement& parameter : function.statement->parameters) {
    if (parameter.path.empty()) break;
    Cell* cell = context.cells.add("", parameter.span, context.situation(),
                                   [argumentFor, &parameter] { return argumentFor(parameter); });
    arguments.push_back({cell, parameter.span});
  }
  return Call(context, function, instance, function.statement->span, nullptr).scopeWith(arguments);
}

}  // namespace camc::calls
