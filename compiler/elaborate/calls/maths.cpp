#include "compiler/elaborate/calls/maths.h"

#include <cmath>

#include "compiler/elaborate/calls/arguments.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/typing/dimension_names.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/frequencies.h"
#include "compiler/elaborate/typing/temperatures.h"
#include "compiler/model/graph/operations.h"

namespace camc::calls {

using namespace state;
using namespace typing;
using namespace expressions;

namespace {

// The second argument of a spreadsheet's ROUND is a number of decimals, so `round(x, 2)` is likely a mistake.
void warnOfDigits(Context& context, const Expr& step) {
  constexpr double mostDecimals = 9;
  bool whole = step.kind == ExprKind::Number && !step.unit && step.number == std::floor(step.number);
  if (!whole || step.number < 1 || step.number > mostDecimals || context.inLibrary(step.span)) return;
  context.fail(warning("round-to-multiple", step.span,
                       fmt::format("this rounds to a multiple of {0}, not to {0} decimals", step.number))
                   .hint(fmt::format("for decimals write `{:.{}f}`; if a multiple is meant, write `step = {}`",
                                     std::pow(10, -step.number), static_cast<int>(step.number), step.number)));
}

// Points are held in kelvin, so only the type changes. The new node carries the new unit.
Value retyped(Context& context, const Expr& call, const Scope* scope, const char* parameter, const char* from,
              const char* to) {
  const NumberArguments arguments = numberArguments(context, call, scope, {{parameter}});
  if (!arguments.values[0].usable()) return arguments.values[0];
  const Value given = expectDimension(context, arguments.values[0], libraryDimension(context, from), arguments.spans[0],
                                      argumentOf(call));
  return elementwise(context, Op::Hold, {given}, call.span, Value::number(noNode, libraryDimension(context, to)));
}

}  // namespace

Value callOnNumber(Context& context, const Expr& call, const Scope* scope) {
  const graph::OpDefinition& function = *graph::findFunction(call.name.text);
  NumberArguments arguments = numberArguments(context, call, scope, {{"x"}});
  Value x = arguments.values[0];
  if (!x.usable()) return x;
  const bool takesAny = function.units == graph::Units::AnyToSame || function.units == graph::Units::AnyToRoot ||
                        function.units == graph::Units::AnyToNumber;
  if (takesAny && isPoint(context, x)) return refusePoint(context, x, arguments.spans[0], "be " + argumentOf(call));
  auto expect = [&](DimensionId wanted) {
    x = expectDimension(context, x, wanted, arguments.spans[0], argumentOf(call));
  };
  Value like = Value::number(noNode);
  switch (function.units) {
    case graph::Units::NumberToNumber: expect(plainNumber); break;
    case graph::Units::AngleToNumber: expect(libraryDimension(context, "Angle")); break;
    case graph::Units::NumberToAngle:
      like.dimension = libraryDimension(context, "Angle");
      expect(plainNumber);
      break;
    case graph::Units::AnyToSame: like = x; break;
    case graph::Units::AnyToRoot:
      like = x;
      like.dimension = context.dimensions.power(x.dimension, {1, 2});
      like.turning = turningOfPower(context, like, x, 0.5, call.span);
      break;
    case graph::Units::AnyToNumber:
    case graph::Units::Special: break;
  }
  return elementwise(context, function.op, {x}, call.span, like);
}

Value callAtan2(Context& context, const Expr& call, const Scope* scope) {
  NumberArguments arguments = numberArguments(context, call, scope, {{"y"}, {"x"}});
  Value like = commonType(context, arguments.values, arguments.spans, "`atan2` cannot take {0} and {1}");
  if (!like.usable()) return like;
  if (isPoint(context, like))
    return refusePoint(context, arguments.values[0], arguments.spans[0], "be " + argumentOf(call));
  return elementwise(context, Op::Atan2, arguments.values, call.span,
                     Value::number(noNode, libraryDimension(context, "Angle")));
}

Value callRounding(Context& context, const Expr& call, const Scope* scope, Op op) {
  NumberArguments arguments = numberArguments(context, call, scope, {{"x"}, {"step", true}});
  if (isPoint(context, arguments.values[0])) {
    return context.fail(
        error("offset-unit", call.span, "a point on a temperature scale has no multiples to be rounded to")
            .hint(fmt::format("round its distance from the scale's zero: `0 °C + {0}({1} - 0 °C, 1 K)`, or `0 °F + "
                              "{0}({1} - 0 °F, 1 °R)`",
                              call.name.text, context.quote(arguments.spans[0]))));
  }
  Value like = commonType(context, arguments.values, arguments.spans, "{0} cannot be rounded to {1}");
  if (!like.usable()) return like;
  graph::Builder& builder = context.builder;
  if (arguments.values.size() == 2 && op == Op::Round) warnOfDigits(context, call.operands[1]);
  if (arguments.values.size() == 1) {
    UnitId written = arguments.values[0].written;
    if (!like.anyDimension && (like.dimension != plainNumber || written != none)) {
      UnitId unit = shownUnit(context, arguments.values[0]);
      std::string mended = fmt::format("{}({}, 1 {})", call.name.text, context.oneLine(arguments.spans[0]),
                                       context.model.units[unit].text);
      return context.fail(
          error("round-without-unit", call.span, fmt::format("in which unit should `{}` work?", call.name.text))
              .hint(fmt::format("give the step to round to: `{}`", mended))
              .fix(call.span, mended));
    }
    arguments.values.push_back(Value::number(builder.constant(1)));
  }
  return elementwise(context, arguments.values, call.span, like, [&](std::span<const NodeId> row) {
    NodeId step = context.ensure(builder.make(Op::Greater, {row[1], builder.constant(0)}), row[1],
                                 "the step to round to must be above zero");
    NodeId steps = builder.make(Op::Divide, {row[0], step});
    return builder.make(Op::Multiply, {builder.make(op, {steps}), step});
  });
}

Value callAbsolute(Context& context, const Expr& call, const Scope* scope) {
  return retyped(context, call, scope, "point", "TemperaturePoint", "Temperature");
}

Value callTemperaturePoint(Context& context, const Expr& call, const Scope* scope) {
  const Value point = retyped(context, call, scope, "absolute", "Temperature", "TemperaturePoint");
  return elementwise(context, {point}, call.span, point, [&](std::span<const NodeId> row) {
    const NodeId zero = context.builder.constant(0);
    return context.ensure(context.builder.make(Op::GreaterEqual, {row[0], zero}), row[0],
                          "an absolute temperature cannot be below 0 K; a difference is added to a point instead");
  });
}

}  // namespace camc::calls
