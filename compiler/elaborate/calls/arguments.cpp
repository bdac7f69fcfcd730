#include "compiler/elaborate/calls/arguments.h"

#include <algorithm>

#include "compiler/elaborate/expressions/written_forms.h"
#include "compiler/elaborate/lookup/unknown_names.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/temperatures.h"

namespace camc::calls {

using namespace state;
using namespace lookup;
using namespace typing;
using namespace expressions;

namespace {

std::string signature(const Expr& call, const std::vector<Parameter>& parameters) {
  std::vector<std::string> names;
  names.reserve(parameters.size());
  for (const Parameter& parameter : parameters) names.push_back(parameter.name + (parameter.optional ? " = …" : ""));
  return fmt::format("it is called as `{}({})`", call.name.text, fmt::join(names, ", "));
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

NumberArguments numberArguments(Context& context, const Expr& call, const Scope* scope,
                                const std::vector<Parameter>& parameters) {
  std::optional<std::vector<const Expr*>> matched = matchArguments(context, call, parameters);
  return matched ? evaluateNumbers(context, call, scope, std::span(*matched)) : NumberArguments{{Value()}};
}

NumberArguments evaluateNumbers(Context& context, const Expr& call, const Scope* scope,
                                std::span<const Expr*> matched) {
  NumberArguments numbers;
  for (const Expr* argument : matched) {
    if (argument == nullptr) continue;
    numbers.values.push_back(
        expectNumber(context, evaluate(context, *argument, scope), argument->span, argumentOf(call)));
    numbers.spans.push_back(argument->span);
  }
  if (std::optional<Value> unusable = firstUnusable(numbers.values)) numbers.values = {*unusable};
  return numbers;
}

Value refusePointsIn(Context& context, const Value& list, const Expr& call) {
  const Expr* argument = &call.operands.front();
  if (argument->kind == ExprKind::Argument || argument->kind == ExprKind::Generator)
    argument = &argument->operands.front();
  return refusePoint(context, list, argument->span, "be " + argumentOf(call));
}

std::string argumentOf(const Expr& call) { return fmt::format("the argument of `{}`", call.name.text); }

}  // namespace camc::calls
