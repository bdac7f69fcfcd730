#include "compiler/elaborate/typing/expectations.h"

#include <algorithm>

#include "compiler/elaborate/lookup/rows.h"
#include "compiler/elaborate/typing/conversions.h"
#include "compiler/elaborate/typing/dimension_names.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/frequencies.h"
#include "compiler/elaborate/typing/temperatures.h"
#include "compiler/elaborate/typing/units.h"
#include "compiler/model/faults.h"

namespace camc::typing {

using namespace state;

namespace {

Value wrongSort(Context& context, const Value& value, Span span, std::string_view what, Sort wanted) {
  const char* words = wanted == Sort::Number ? "a number" : wanted == Sort::Bool ? "a condition" : "text in quotes";
  Diagnostic wrong =
      error("wrong-type", span, fmt::format("{} must be {}, but this is {}", what, words, describe(context, value)));
  if (value.isInstance() && !value.isList())
    wrong.hint(fmt::format("name one of its fields, as in `{}.…`", context.quote(span)));
  if (value.sort == Sort::Bool)
    wrong.hint(fmt::format("for a number write `if {} then 1 else 0`", context.quote(span)));
  if (value.sort == Sort::Number && wanted == Sort::Bool)
    wrong.hint(fmt::format("compare it with something, as in `{} > 0`", context.quote(span)));
  return context.fail(wrong);
}

// Whether to blame `one` rather than `other`: by how many of `all` side with each, and then by their own looks.
bool isOddOneOut(Context& context, const Value& one, const Value& other, std::span<const Value> all,
                 const std::function<Value()>& witness) {
  int lead = 0;
  auto vote = [&](const Value& value) {
    if (value.sort != Sort::Number || value.anyDimension) return;
    lead += (value.dimension == one.dimension ? 1 : 0) - (value.dimension == other.dimension ? 1 : 0);
  };
  std::ranges::for_each(all, vote);
  if (witness) vote(context.speculate(witness));
  return lead != 0 ? lead < 0 : isOdder(context, one, other);
}

}  // namespace

Value expectNumber(Context& context, const Value& value, Span span, std::string_view what) {
  if (value.sort == Sort::Tuple && value.items->empty())
    return {.sort = Sort::Number, .form = Form::Short, .anyDimension = true};
  return !value.usable() || value.sort == Sort::Number ? value : wrongSort(context, value, span, what, Sort::Number);
}

Value expectDimension(Context& context, Value value, DimensionId dimension, Span span, std::string_view what) {
  value = expectNumber(context, value, span, what);
  if (!value.usable()) return value;
  if (fitsDimension(context, value, dimension)) {
    value.dimension = dimension;
    value.anyDimension = false;
    return value;
  }
  Diagnostic wrong =
      error("dimension-mismatch", span,
            fmt::format("{} must be {}, but this is {}", what, describe(context, dimension), describe(context, value)));
  hintConversion(context, wrong, span, value, dimension);
  return context.failMismatch(wrong, value.dimension, dimension);
}

Value expectPlain(Context& context, Value value, Span span, std::string_view what) {
  return expectDimension(context, std::move(value), plainNumber, span, what);
}

Value expectBool(Context& context, const Value& value, Span span, std::string_view what) {
  if (value.form == Form::Short && value.nodes.empty()) {
    Value noConditions = value;
    noConditions.sort = Sort::Bool;
    return noConditions;
  }
  return !value.usable() || value.sort == Sort::Bool ? value : wrongSort(context, value, span, what, Sort::Bool);
}

Value expectText(Context& context, const Value& value, Span span, std::string_view what) {
  if (value.isText() && !value.isList()) return expectSettled(context, value, span, what);
  return !value.usable() ? value : wrongSort(context, value, span, what, Sort::Text);
}

Value expectSingle(Context& context, Value value, Span span, std::string_view what) {
  if (value.form == Form::Short && value.nodes.size() == 1) value.form = Form::Single;
  if (!value.isList()) return value;
  return context.fail(error("wrong-type", span, fmt::format("{} must be one value, but this is a list", what))
                          .hint("take one element with `[1]`, or reduce it with `max`, `min` or `sum`"));
}

Value expectSettled(Context& context, const Value& value, Span span, std::string_view what) {
  if (value.sort != Sort::Picked || value.isList()) return value;
  const std::vector<Alternatives::Group>& groups = value.among->groups;
  if (groups.size() == 1 && groups[0].catalogue != nullptr)
    return Value::of(&lookup::instanceIn(context, value, groups[0]));
  if (std::optional<double> known = context.builder.known(value.node())) {
    auto position = static_cast<std::size_t>(*known);
    if (value.isText())
      return {.sort = Sort::Text, .fromTable = value.among->fromTable, .text = (*value.among->names)[position]};
    auto group = std::ranges::find_if(
        groups, [&](const Alternatives::Group& next) { return position < next.first + next.count; });
    return Value::of(&lookup::instanceIn(context, value, *group));
  }
  if (context.loops.askToUnroll(value.node())) return {};
  const graph::Node& position = context.builder[value.node()];
  if (position.has(graph::Folded)) {
    graph::Cause cause = graph::Evaluator(context.model.graph).trace(value.node());
    return context.fail(model::describeFault(context.model, context.sources, cause));
  }
  return context.fail(error("not-constant", span, fmt::format("{} must be known before solving", what))
                          .hint("write it out, or try each in turn with a `sweep`"));
}

std::optional<double> expectConstant(Context& context, const Value& value, Span span, std::string_view what) {
  Value number = expectSingle(context, expectNumber(context, value, span, what), span, what);
  if (number.sort == Sort::Error) return std::nullopt;
  std::optional<double> known = number.usable() ? context.builder.known(number.node()) : std::nullopt;
  if (!known)
    context.fail(error("not-constant", span, fmt::format("{} must be a constant, known before solving", what)));
  return known;
}

Value expectPresent(Context& context, Value value, const Scope* scope, Span span) {
  if (value.sort != Sort::Absent || scope->inKind) return value;
  if (value.instance == nullptr) return context.fail(error("absent-input", span, "this needs a value that is not set"));
  const Instance& instance = *value.instance;
  if (value.text == "outer" && !instance.fields.contains("outer")) {
    return context.fail(
        error("absent-input", span,
              fmt::format("this needs the `outer` of `{}`, which is not a part of anything", instance.path))
            .hint(fmt::format("move `{}` into the block of the instance that it belongs to", instance.path)));
  }
  if (instance.cells != nullptr && &instance == instance.cells->instance) {
    return context.fail(error("absent-input", span,
                              fmt::format("this needs `{}`, and `{}` has no column for it", value.text,
                                          instance.cells->catalogue->file))
                            .hint(fmt::format("add a column headed `{}`, or give the input a default", value.text)));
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

UnitId showIn(Context& context, Value& value, const syntax::Unit& unit, const Scope* scope, Span valueSpan) {
  std::optional<ResolvedUnit> resolved = resolveShownUnit(context, unit, scope);
  if (!resolved || !value.usable()) return none;
  if (value.sort == Sort::Number && fitsDimension(context, value, resolved->dimension)) {
    value.dimension = resolved->dimension;
    value.anyDimension = false;
    showFrequencyIn(context, value, resolved->display, valueSpan);
    return resolved->display;
  }
  Diagnostic mismatch = cannotShow(context, value, valueSpan, unit, resolved->dimension);
  if (resolved->icePoint && value.sort == Sort::Number && value.dimension == differenceOf(context, resolved->dimension))
    mismatch.hint("to show a difference, write `-> K`, or `-> °R` for degrees of Fahrenheit's size");
  if (value.sort == Sort::Number && !hintWeightInUnit(context, mismatch, unit, resolved->dimension, value.dimension))
    hintConversion(context, mismatch, valueSpan, value, resolved->dimension, resolved->display);
  context.failMismatch(mismatch, value.sort == Sort::Number ? value.dimension : resolved->dimension,
                       resolved->dimension);
  return none;
}

Value commonType(Context& context, std::span<const Value> values, std::span<const Span> spans, const char* complaint,
                 const std::function<Value()>& witness) {
  if (std::optional<Value> unusable = firstUnusable(values)) return *unusable;
  std::size_t decider = 0;
  for (std::size_t i = 1; i < values.size(); ++i) {
    const Value& first = values[decider];
    const Value& value = values[i];
    bool sameSort = value.sort == first.sort;
    if (sameSort &&
        (fitsDimension(context, value, first.dimension) || fitsDimension(context, first, value.dimension))) {
      if (first.anyDimension && (!value.anyDimension || first.dimension == plainNumber)) decider = i;
      continue;
    }
    Span firstSpan = spans[std::min(decider, spans.size() - 1)];
    Span span = spans[std::min(i, spans.size() - 1)];
    std::string message = fmt::format(fmt::runtime(complaint), describe(context, first), describe(context, value));
    const bool blamesFirst = sameSort && isOddOneOut(context, first, value, values, witness);
    const Span blamed = blamesFirst ? firstSpan : span;
    Diagnostic unlike = sameSort ? error("dimension-mismatch", blamed, message) : error("wrong-type", blamed, message);
    if (span != firstSpan) unlike.label(firstSpan, describe(context, first)).label(span, describe(context, value));
    if (!sameSort) return context.fail(unlike);
    const Value& sound = blamesFirst ? value : first;
    if (span != firstSpan)
      hintConversion(context, unlike, blamed, blamesFirst ? first : value, sound.dimension, sound.written);
    return context.failMismatch(unlike, first.dimension, value.dimension);
  }
  // A bare 0 beside `infinity` has passed above, before a later value made them points.
  for (std::size_t i = 0; i < decider && isPoint(context, values[decider]); ++i) {
    if (!fitsDimension(context, values[i], values[decider].dimension))
      return expectDimension(context, values[i], values[decider].dimension, spans[std::min(i, spans.size() - 1)],
                             "each of these");
  }
  Value like = values[decider].with(noNode);
  like.turning = turningOfAny(context, like, values);
  return like;
}

}  // namespace camc::typing
