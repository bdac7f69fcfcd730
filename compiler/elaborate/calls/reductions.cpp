#include "compiler/elaborate/calls/reductions.h"

#include <array>

#include "compiler/elaborate/calls/arguments.h"
#include "compiler/elaborate/expressions/generators.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/expressions/written_forms.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/frequencies.h"
#include "compiler/elaborate/typing/temperatures.h"
#include "compiler/model/graph/operations.h"

namespace camc::calls {

using namespace state;
using namespace typing;
using namespace expressions;

namespace {

Value combineAll(Context& context, Op op, const std::vector<Value>& values, std::span<const Span> spans,
                 const Expr& call) {
  std::string complaint = fmt::format("`{}` cannot take both {{0}} and {{1}}", call.name.text);
  Value like = commonType(context, values, spans, complaint.c_str());
  if (!like.usable()) return like;
  if (op == Op::Add && isPoint(context, like)) return refusePointsIn(context, like, call);
  warnOfMixedFrequencies(context, values, spans, Meeting::Combined);
  Value total = values[0];
  for (std::size_t i = 1; i < values.size(); ++i) total = elementwise(context, op, {total, values[i]}, call.span, like);
  return total;
}

Value listArgument(Context& context, const Expr& call, const Scope* scope,
                   std::optional<double> neutral = std::nullopt) {
  std::optional<std::vector<const Expr*>> matched = matchArguments(context, call, {{"list"}});
  if (!matched) return {};
  const Expr* list = &withoutListBrackets(*matched->front());
  return neutral && list->kind == ExprKind::Generator ? buildPaddedList(context, *list, scope, *neutral)
                                                      : evaluate(context, *list, scope);
}

Value reduceList(Context& context, Op op, Value list, const Expr& call) {
  if (list.sort == Sort::Tuple && !list.items->empty() && list.items->front().sort == Sort::Number && op == Op::Sum) {
    return combineAll(context, Op::Add, *list.items, std::array{call.span}, call);
  }
  list = expectNumber(context, list, call.span, argumentOf(call));
  if (!list.usable()) return list;
  if ((op == Op::Sum || op == Op::Product) && isPoint(context, list)) return refusePointsIn(context, list, call);
  context.at(call.span);
  Value total = list.with(reduce(context, op, list));
  if (op != Op::Product) return total;
  total.anyDimension = false;
  if (list.dimension == plainNumber) return total;
  std::optional<double> count = expectConstant(context, Value::number(lengthOf(context, list)), call.span,
                                               "the length of a list with a unit in `product`");
  if (!count) return {};
  total.dimension = context.dimensions.power(list.dimension, {static_cast<std::int64_t>(*count)});
  return total;
}

}  // namespace

Value callSum(Context& context, const Expr& call, const Scope* scope) {
  return reduceList(context, Op::Sum, listArgument(context, call, scope, 0), call);
}

Value callProduct(Context& context, const Expr& call, const Scope* scope) {
  Value padded = listArgument(context, call, scope, 1);
  return reduceList(context, Op::Product, padded.dimension == plainNumber ? padded : listArgument(context, call, scope),
                    call);
}

Value callExtreme(Context& context, const Expr& call, const Scope* scope, Op whole) {
  if (call.operands.size() < 2) return reduceList(context, whole, listArgument(context, call, scope), call);
  NumberArguments arguments =
      numberArguments(context, call, scope, std::vector<Parameter>(call.operands.size(), {"x"}));
  return combineAll(context, graph::definitionOf(whole).combines, arguments.values, arguments.spans, call);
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

}  // namespace camc::calls
