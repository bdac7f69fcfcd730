#include "compiler/elaborate/statements/variations.h"

#include <algorithm>
#include <cmath>

#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/expressions/picks.h"
#include "compiler/elaborate/expressions/ranges.h"
#include "compiler/elaborate/state/limits.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"

namespace camc::statements {

using namespace state;
using namespace typing;
using namespace expressions;

namespace {

constexpr const char* whatVaries = "what `vary` goes through";

void readRange(Context& context, const Expr& source, const Scope* scope, Variation& variation) {
  Range range = evaluateSteps(context, source, scope);
  if (!expectPresent(context, range.from, scope, source.span).usable()) return;
  if (context.builder.known(range.step.node()) == 0) {
    context.fail(error("bad-range", source.span, "the step of a range cannot be zero"));
    return;
  }
  std::optional<double> count = expectConstant(context, Value::number(range.count), source.span, whatVaries);
  if (!count) return;
  model::Axis& axis = variation.axis;
  axis.count = static_cast<std::uint64_t>(std::min(*count, 2 * maxSweepRows));
  axis.from = context.builder[range.from.node()].value;
  axis.to = context.builder[range.to.node()].value;
  axis.step = context.builder[range.step.node()].value;
  variation.like = range.from;
  if (variation.like.written == none) variation.like.written = range.to.written;
}

void readList(Context& context, const Expr& source, const Scope* scope, Variation& variation) {
  Value list = expectPresent(context, evaluate(context, source, scope), scope, source.span);
  if (!list.usable()) return;
  model::Axis& axis = variation.axis;
  if (list.sort == Sort::Number) {
    std::optional<std::span<const double>> numbers = context.builder.knownList(arrayOf(context, list));
    if (!numbers || !std::ranges::all_of(*numbers, [](double number) { return std::isfinite(number); })) {
      context.fail(error("not-constant", source.span,
                         fmt::format("{} must be finite constants, known before solving", whatVaries)));
      return;
    }
    axis.values.assign(numbers->begin(), numbers->end());
    axis.count = axis.values.size();
    variation.like = list;
    return;
  }
  if (!fixedLength(context, list)) {
    context.fail(error("not-constant", source.span, fmt::format("{} must be known before solving", whatVaries)));
    return;
  }
  variation.choices = itemsOf(context, list).value_or(std::vector<Value>());
  axis.choices = namesOfItems(context, list, source);
  axis.choices.resize(variation.choices.size());
  axis.count = axis.choices.size();
  variation.like = list;
}

}  // namespace

std::vector<std::string> namesOfItems(Context& context, const Value& list, const Expr& source) {
  if (list.sort == Sort::Picked) return namesOfElements(context, list);
  const std::vector<Value> items = itemsOf(context, list).value_or(std::vector<Value>());
  const bool written = source.kind == ExprKind::List && source.operands.size() == items.size() &&
                       (items.empty() || source.operands[0].kind != ExprKind::Generator);
  std::vector<std::string> names;
  names.reserve(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) {
    names.push_back(items[i].sort == Sort::Text       ? items[i].text
                    : items[i].sort == Sort::Instance ? items[i].instance->path
                    : written                         ? context.oneLine(source.operands[i].span)
                                                      : std::to_string(i + 1));
  }
  return names;
}

std::string pathOf(const Statement& statement) {
  std::string path;
  for (const syntax::Name& name : statement.path) path += (path.empty() ? "" : ".") + name.text;
  return path;
}

Variation readVariation(Context& context, const Statement& vary, const Scope* scope) {
  Variation variation{.axis = {.path = pathOf(vary)}};
  (vary.value->kind == ExprKind::Range ? readRange : readList)(context, *vary.value, scope, variation);
  if (variation.like.usable() && variation.axis.count == 0) {
    variation.like = context.fail(error("bad-range", vary.value->span, fmt::format("{} is empty", whatVaries))
                                      .hint("a falling range needs a negative step"));
  }
  if (variation.like.sort == Sort::Number) {
    variation.axis.unit =
        variation.like.written != none ? variation.like.written : usualUnit(context, variation.like.dimension);
  }
  return variation;
}

Value variedValue(Context& context, const Statement& vary, const Scope* scope) {
  // A copy made by `like` takes the same values in step.
  if (const ActiveSweep::Varied* known = context.sweep.find(vary)) return known->value;
  Variation variation = readVariation(context, vary, scope);
  Value value = variation.like;
  if (!value.usable()) return value;
  if (value.sort == Sort::Number) {
    context.at(vary.span);
    variation.axis.variable = static_cast<std::uint32_t>(context.model.variables.size());
    value = value.with(context.builder.variable(Op::Parameter, variation.axis.variable));
    value.written = variation.axis.unit;
    context.builder.setUnit(value.node(), value.written);
    context.model.variables.push_back(
        {model::VariableKind::Parameter, variation.axis.path, vary.span, value.node(), variation.axis.unit});
  } else {
    auto isVary = [](const Statement& statement) { return statement.kind == StatementKind::Vary; };
    auto number = static_cast<std::size_t>(std::count_if(context.sweep.statement()->body.data(), &vary, isVary));
    value = variation.choices[number < context.options.choices.size() ? context.options.choices[number] : 0];
  }
  context.sweep.add(vary, {std::move(variation.axis), value});
  return value;
}

}  // namespace camc::statements
