#include "compiler/elaborate/builtins.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "compiler/elaborate/calls.h"
#include "compiler/elaborate/expressions.h"
#include "compiler/elaborate/generators.h"
#include "compiler/elaborate/lists.h"
#include "compiler/elaborate/names.h"
#include "compiler/elaborate/operators.h"
#include "compiler/elaborate/units.h"
#include "compiler/model/graph/operations.h"

namespace camc::elaborate {
namespace {

struct Numbers {
  std::vector<Value> values;  // all usable, or just the one that is not
  std::vector<Span> spans;

  bool usable() const { return values.front().usable(); }
};

std::string argumentOf(const Expr& call) { return fmt::format("the argument of `{}`", call.name.text); }

Numbers numberArguments(Context& context, const Expr& call, const Scope* scope,
                        const std::vector<Parameter>& parameters) {
  std::optional<std::vector<const Expr*>> matched = matchArguments(context, call, parameters);
  if (!matched) return {{Value()}};
  Numbers numbers;
  for (const Expr* argument : *matched) {
    if (argument == nullptr) continue;
    numbers.values.push_back(
        expectNumber(context, evaluate(context, *argument, scope), argument->span, argumentOf(call)));
    numbers.spans.push_back(argument->span);
  }
  if (std::optional<Value> unusable = firstUnusable(numbers.values)) numbers.values = {*unusable};
  return numbers;
}

template <Op op>
Value callOnNumber(Context& context, const Expr& call, const Scope* scope) {
  Numbers arguments = numberArguments(context, call, scope, {{"x"}});
  Value x = arguments.values[0];
  if (!x.usable()) return x;
  Value like = op == Op::Abs || op == Op::Sqrt ? x : Value::number(noNode);
  if (op == Op::Sqrt) like.dimension = context.dimensions.power(x.dimension, {1, 2});
  if (op >= Op::Asin && op <= Op::Atan) like.dimension = libraryDimension(context, "Angle");
  if (op != Op::Abs && op != Op::Sqrt) {
    DimensionId wanted = op >= Op::Sin && op <= Op::Tan ? libraryDimension(context, "Angle") : plainNumber;
    x = expectDimension(context, x, wanted, arguments.spans[0], argumentOf(call));
  }
  return elementwise(context, op, {x}, call.span, like);
}

Value callAtan2(Context& context, const Expr& call, const Scope* scope) {
  Numbers arguments = numberArguments(context, call, scope, {{"y"}, {"x"}});
  Value like = commonType(context, arguments.values, arguments.spans, "`atan2` cannot take {0} and {1}");
  if (!like.usable()) return like;
  return elementwise(context, Op::Atan2, arguments.values, call.span,
                     Value::number(noNode, libraryDimension(context, "Angle")));
}

// A spreadsheet's ROUND takes a number of decimals there.
void warnOfDigits(Context& context, const Expr& step) {
  constexpr double mostDecimals = 9;
  bool whole = step.kind == ExprKind::Number && !step.unit && step.number == std::floor(step.number);
  if (!whole || step.number < 1 || step.number > mostDecimals || context.inLibrary(step.span)) return;
  context.fail(warning("round-to-multiple", step.span,
                       fmt::format("this rounds to a multiple of {0}, not to {0} decimals", step.number))
                   .hint(fmt::format("for decimals write `{:.{}f}`; if a multiple is meant, write `step = {}`",
                                     std::pow(10, -step.number), static_cast<int>(step.number), step.number)));
}

template <Op op>
Value callRounding(Context& context, const Expr& call, const Scope* scope) {
  Numbers arguments = numberArguments(context, call, scope, {{"x"}, {"step", true}});
  Value like = commonType(context, arguments.values, arguments.spans, "{0} cannot be rounded to {1}");
  if (!like.usable()) return like;
  graph::Builder& builder = context.builder;
  if (arguments.values.size() == 2 && op == Op::Round) warnOfDigits(context, call.operands[1]);
  if (arguments.values.size() == 1) {
    UnitId written = arguments.values[0].written;
    if (!like.wild && (like.dimension != plainNumber || written != none)) {
      UnitId unit = written != none ? written : usualUnit(context, like.dimension);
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
    // In SI, 3 mm over 0.1 mm is not quite 30. What is a whole step or a half but for rounding is taken as one.
    NodeId halves = builder.make(
        Op::Multiply, {builder.make(Op::Round, {builder.make(Op::Add, {steps, steps})}), builder.constant(0.5)});
    NodeId allowance = builder.make(Op::Multiply, {builder.make(Op::Abs, {steps}), builder.constant(1e-14)});
    NodeId close =
        builder.make(Op::LessEqual, {builder.make(Op::Abs, {builder.make(Op::Subtract, {steps, halves})}), allowance});
    return builder.make(Op::Multiply, {builder.make(op, {builder.make(Op::Select, {close, halves, steps})}), step});
  });
}

Value combineAll(Context& context, Op op, const std::vector<Value>& values, std::span<const Span> spans,
                 const Expr& call) {
  std::string complaint = fmt::format("`{}` cannot take both {{0}} and {{1}}", call.name.text);
  Value like = commonType(context, values, spans, complaint.c_str());
  if (!like.usable()) return like;
  Value total = values[0];
  for (std::size_t i = 1; i < values.size(); ++i) total = elementwise(context, op, {total, values[i]}, call.span, like);
  return total;
}

Value listArgument(Context& context, const Expr& call, const Scope* scope,
                   std::optional<double> neutral = std::nullopt) {
  std::optional<std::vector<const Expr*>> matched = matchArguments(context, call, {{"list"}});
  if (!matched) return {};
  const Expr* list = matched->front();
  if (list->kind == ExprKind::List && !list->unit && list->operands.size() == 1 &&
      list->operands[0].kind == ExprKind::Generator)
    list = &list->operands[0];
  return neutral && list->kind == ExprKind::Generator ? buildPaddedList(context, *list, scope, *neutral)
                                                      : evaluate(context, *list, scope);
}

Value reduceList(Context& context, Op op, Value list, const Expr& call) {
  if (list.sort == Sort::Tuple && !list.items->empty() && list.items->front().sort == Sort::Number && op == Op::Sum) {
    return combineAll(context, Op::Add, *list.items, std::array{call.span}, call);
  }
  list = expectNumber(context, list, call.span, argumentOf(call));
  if (!list.usable()) return list;
  context.at(call.span);
  Value total = list.with(reduce(context, op, list));
  if (op != Op::Product) return total;
  total.wild = false;
  if (list.dimension == plainNumber) return total;
  std::optional<double> count = expectConstant(context, Value::number(lengthOf(context, list)), call.span,
                                               "the length of a list with a unit in `product`");
  if (!count) return {};
  total.dimension = context.dimensions.power(list.dimension, {static_cast<std::int64_t>(*count)});
  return total;
}

Value callSum(Context& context, const Expr& call, const Scope* scope) {
  return reduceList(context, Op::Sum, listArgument(context, call, scope, 0), call);
}

Value callProduct(Context& context, const Expr& call, const Scope* scope) {
  Value padded = listArgument(context, call, scope, 1);
  return reduceList(context, Op::Product, padded.dimension == plainNumber ? padded : listArgument(context, call, scope),
                    call);
}

template <Op pair, Op whole>
Value callExtreme(Context& context, const Expr& call, const Scope* scope) {
  if (call.operands.size() < 2) return reduceList(context, whole, listArgument(context, call, scope), call);
  Numbers arguments = numberArguments(context, call, scope, std::vector<Parameter>(call.operands.size(), {"x"}));
  return combineAll(context, pair, arguments.values, arguments.spans, call);
}

Value callCount(Context& context, const Expr& call, const Scope* scope) {
  Value list = listArgument(context, call, scope);
  if (!list.usable()) return list;
  if (list.sort == Sort::Bool && !context.inLibrary(call.span)) {
    return context.fail(
        error("wrong-type", call.span, "`count` of conditions could mean all of them, or those that hold")
            .hint("to count those that hold, filter: `count(x for x in xs if x > 0)`"));
  }
  context.at(call.span);
  return Value::number(lengthOf(context, list));
}

Value callMean(Context& context, const Expr& call, const Scope* scope) {
  Value list = expectNumber(context, listArgument(context, call, scope), call.span, argumentOf(call));
  if (!list.usable()) return list;
  graph::Builder& builder = context.builder;
  context.at(call.span);
  NodeId count = lengthOf(context, list);
  count = context.ensure(builder.make(Op::Greater, {count, builder.constant(0)}), count, "an empty list has no `mean`");
  return list.with(builder.make(Op::Divide, {reduce(context, Op::Sum, list), count}));
}

Value callGiven(Context& context, const Expr& call, const Scope* scope) {
  std::optional<std::vector<const Expr*>> matched = matchArguments(context, call, {{"x"}});
  return matched ? isGiven(context, *matched->front(), scope) : Value();
}

class Interpolation {
 public:
  Interpolation(Context& context, Value xs, Value ys)
      : context_(context), builder_(context.builder), xs_(std::move(xs)), ys_(std::move(ys)) {
    written_ =
        xs_.form != Form::Long && ys_.form != Form::Long && xs_.nodes.size() == ys_.nodes.size() && !xs_.nodes.empty();
    if (written_) return;
    xArray_ = arrayOf(context_, xs_);
    yArray_ = arrayOf(context_, ys_);
    last_ = builder_.make(Op::Subtract, {lengthOf(context_, xs_), builder_.constant(1)});
  }

  NodeId checked(NodeId value) {
    if (rising_ == noNode) rising_ = rises();
    NodeId count = lengthOf(context_, xs_);
    value = context_.ensure(rising_, value, "`interpolate` needs its first list to rise from each element to the next");
    value = context_.ensure(builder_.make(Op::Greater, {count, builder_.constant(0)}), value,
                            "`interpolate` needs at least one point");
    return context_.ensure(builder_.make(Op::Equal, {count, lengthOf(context_, ys_)}), value,
                           "`interpolate` needs two lists of one length");
  }

  NodeId at(NodeId x) {
    if (written_) {
      NodeId value = ys_.nodes.back();
      for (std::size_t i = xs_.nodes.size(); i-- > 0;) {
        NodeId before =
            i == 0 ? ys_.nodes[0] : between(x, xs_.nodes[i - 1], xs_.nodes[i], ys_.nodes[i - 1], ys_.nodes[i]);
        value = builder_.make(Op::Select, {builder_.make(Op::Less, {x, xs_.nodes[i]}), before, value});
      }
      return value;
    }
    NodeId passed = builder_.make(Op::Locate, {xArray_, x});
    NodeId low =
        builder_.make(Op::Max, {builder_.make(Op::Subtract, {passed, builder_.constant(1)}), builder_.constant(0)});
    NodeId high = builder_.make(Op::Min, {passed, last_});
    NodeId inside =
        between(x, element(xArray_, low), element(xArray_, high), element(yArray_, low), element(yArray_, high));
    return builder_.make(Op::Select, {builder_.make(Op::Equal, {low, high}), element(yArray_, low), inside});
  }

 private:
  NodeId element(NodeId array, NodeId position) { return builder_.make(Op::At, {array, position}); }

  NodeId between(NodeId x, NodeId x0, NodeId x1, NodeId y0, NodeId y1) {
    NodeId slope =
        builder_.make(Op::Divide, {builder_.make(Op::Subtract, {y1, y0}), builder_.make(Op::Subtract, {x1, x0})});
    return builder_.make(Op::Add, {y0, builder_.make(Op::Multiply, {slope, builder_.make(Op::Subtract, {x, x0})})});
  }

  NodeId rises() {
    Value steps{.sort = Sort::Bool, .form = written_ ? Form::Short : Form::Long};
    for (std::size_t i = 1; written_ && i < xs_.nodes.size(); ++i)
      steps.nodes.push_back(builder_.make(Op::Less, {xs_.nodes[i - 1], xs_.nodes[i]}));
    if (!written_) {
      NodeId next = builder_.make(Op::Add, {context_.position, builder_.constant(1)});
      steps.nodes = {builder_.make(Op::Less, {element(xArray_, context_.position), element(xArray_, next)})};
      steps.length = builder_.make(Op::Max, {last_, builder_.constant(0)});
    }
    return allOf(context_, steps);
  }

  Context& context_;
  graph::Builder& builder_;
  Value xs_;
  Value ys_;
  bool written_ = false;
  NodeId xArray_ = noNode;
  NodeId yArray_ = noNode;
  NodeId last_ = noNode;
  NodeId rising_ = noNode;
};

Value callInterpolate(Context& context, const Expr& call, const Scope* scope) {
  Numbers arguments = numberArguments(context, call, scope, {{"xs"}, {"ys"}, {"x"}});
  if (!arguments.usable()) return arguments.values[0];
  const std::vector<Value>& values = arguments.values;
  Value like = commonType(context, std::array{values[0], values[2]}, std::array{arguments.spans[0], arguments.spans[2]},
                          "a table over {0} cannot be read at {1}");
  if (!like.usable()) return like;
  context.at(call.span);
  Interpolation table(context, values[0], values[1]);
  return elementwise(context, {values[2]}, call.span, values[1],
                     [&](std::span<const NodeId> x) { return table.checked(table.at(x[0])); });
}

}  // namespace

Builtin findBuiltin(const std::string& name) {
  static const std::unordered_map<std::string, Builtin> builtins{
      {"sqrt", callOnNumber<Op::Sqrt>},
      {"abs", callOnNumber<Op::Abs>},
      {"exp", callOnNumber<Op::Exp>},
      {"ln", callOnNumber<Op::Ln>},
      {"log10", callOnNumber<Op::Log10>},
      {"sin", callOnNumber<Op::Sin>},
      {"cos", callOnNumber<Op::Cos>},
      {"tan", callOnNumber<Op::Tan>},
      {"asin", callOnNumber<Op::Asin>},
      {"acos", callOnNumber<Op::Acos>},
      {"atan", callOnNumber<Op::Atan>},
      {"atan2", callAtan2},
      {"normal_cdf", callOnNumber<Op::NormalCdf>},
      {"normal_quantile", callOnNumber<Op::NormalQuantile>},
      {"round", callRounding<Op::Round>},
      {"floor", callRounding<Op::Floor>},
      {"ceil", callRounding<Op::Ceil>},
      {"min", callExtreme<Op::Min, Op::Least>},
      {"max", callExtreme<Op::Max, Op::Greatest>},
      {"sum", callSum},
      {"product", callProduct},
      {"mean", callMean},
      {"count", callCount},
      {"interpolate", callInterpolate},
      {"given", callGiven},
      {"column", callColumn},
      {"highest", callOverRange},
      {"lowest", callOverRange},
      {"integral", callOverRange},
      {"peak", callSimulated},
      {"final", callSimulated},
      {"time_when", callSimulated},
      {"probability", callSampled},
      {"percentile", callSampled},
      {"nominal", callNominal},
      {"_random", callRandom},
  };
  auto found = builtins.find(name);
  return found == builtins.end() ? nullptr : found->second;
}

}  // namespace camc::elaborate
