#include "compiler/elaborate/expressions/ranges.h"

#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/state/limits.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/temperatures.h"

namespace camc::expressions {

using namespace state;
using namespace typing;

namespace {

// The end of a range counts as reached if rounding alone leaves the last step short of it, as in `0 .. 0.3 step 0.1`.
constexpr double relativeSlack = 1e-14;

constexpr double absoluteSlack = 1e-9;  // in steps

NodeId advanced(graph::Builder& builder, const Range& range, NodeId steps) {
  return builder.make(Op::Add, {range.from.node(), builder.make(Op::Multiply, {steps, range.step.node()})});
}

}  // namespace

Range evaluateSteps(Context& context, const Expr& range, const Scope* scope) {
  graph::Builder& builder = context.builder;
  std::vector<Value> parts;
  std::vector<Span> spans;
  for (const Expr& part : range.operands) {
    const char* what = "each part of a range";
    parts.push_back(
        expectSingle(context, expectNumber(context, evaluate(context, part, scope), part.span, what), part.span, what));
    spans.push_back(part.span);
  }
  // Between two points on a temperature scale, the step is a difference.
  const bool ofPoints = isPoint(context, parts[0]) || isPoint(context, parts[1]);
  Value like = commonType(context, std::span(parts).first(ofPoints ? 2 : parts.size()), spans,
                          "a range cannot have both {0} and {1}");
  if (!like.usable()) return {like};
  const DimensionId ofStep = differenceOf(context, like.dimension);
  if (ofPoints && parts.size() == 3) parts[2] = expectDimension(context, parts[2], ofStep, spans[2], "the step");
  if (!parts.back().usable()) return {parts.back()};
  context.at(range.span);
  if (parts.size() == 2 && like.dimension != plainNumber) {
    UnitId unit = parts[1].written != none && !ofPoints ? parts[1].written : usualUnit(context, ofStep);
    return {context.fail(error("missing-step", range.span, "a range with a unit needs a step")
                             .hint(fmt::format("add one, as in `{} step 1 {}`", context.quote(range.span),
                                               context.model.units[unit].text)))};
  }
  if (parts.size() == 2) parts.push_back(Value::number(builder.constant(1)));
  for (Value& part : parts) {
    part.dimension = like.dimension;
    part.anyDimension = false;
  }
  parts[2].dimension = ofStep;
  NodeId step = parts[2].node();
  step = context.ensure(builder.make(Op::NotEqual, {step, builder.constant(0)}), step,
                        "the step of a range cannot be zero");
  NodeId steps = builder.make(Op::Divide, {builder.make(Op::Subtract, {parts[1].node(), parts[0].node()}), step});
  NodeId generous = builder.make(Op::Add, {builder.make(Op::Multiply, {steps, builder.constant(1 + relativeSlack)}),
                                           builder.constant(1 + absoluteSlack)});
  return {parts[0], parts[1], parts[2],
          builder.make(Op::Max, {builder.make(Op::Floor, {generous}), builder.constant(0)})};
}

NodeId stepAt(Context& context, const Range& range, NodeId position) {
  graph::Builder& builder = context.builder;
  NodeId value = advanced(builder, range, position);
  NodeId rising = builder.make(Op::Greater, {range.step.node(), builder.constant(0)});
  return builder.make(Op::Select, {rising, builder.make(Op::Min, {value, range.to.node()}),
                                   builder.make(Op::Max, {value, range.to.node()})});
}

Value evaluateRange(Context& context, const Expr& expr, const Scope* scope) {
  graph::Builder& builder = context.builder;
  Range range = evaluateSteps(context, expr, scope);
  if (!range.from.usable()) return range.from;
  NodeId fits = builder.make(Op::LessEqual, {range.count, builder.constant(graph::maxListLength)});
  NodeId count = context.ensure(fits, range.count, "a list may have at most 100 million elements; take a larger step");
  auto element = [&](NodeId position) {
    return expr.operands.size() == 2 ? advanced(builder, range, position) : stepAt(context, range, position);
  };
  std::optional<double> known = builder.known(count);
  if (!known || *known > longestShortList)
    return longList(context, element(context.loops.position()), count, range.from);
  Value list = range.from.blank(Form::Short);
  for (int i = 0; i < *known; ++i) list.nodes.push_back(element(builder.constant(i)));
  return list;
}

}  // namespace camc::expressions
