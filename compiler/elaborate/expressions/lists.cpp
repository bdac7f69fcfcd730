#include "compiler/elaborate/expressions/lists.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "compiler/elaborate/state/limits.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/model/graph/operations.h"
#include "compiler/model/graph/substitution.h"

namespace camc::expressions {

using namespace state;
using namespace typing;

namespace {

// A longer list is never taken apart into single values.
constexpr double mostItems = 10'000;

bool isOneValue(const Value& value) { return value.form != Form::Long && value.nodes.size() == 1; }

NodeId atPosition(Context& context, NodeId element, NodeId position) {
  return graph::bindTo(context.builder, element, context.loops.binder(), position);
}

// Lets a list that turns out to have one element go with a list of any length.
void stretch(Context& context, Value& list) {
  graph::Builder& builder = context.builder;
  if (builder.known(list.length)) return;
  NodeId single = builder.make(Op::Equal, {list.length, builder.constant(1)});
  list.nodes = {atPosition(context, list.node(),
                           builder.make(Op::Select, {single, builder.constant(0), context.loops.position()}))};
}

NodeId mergeLengths(Context& context, NodeId a, NodeId b) {
  graph::Builder& builder = context.builder;
  if (context.loops.wasComparedWith(a, b) || (builder.known(a) && builder.known(b))) return a;
  if (context.loops.wasComparedWith(b, a)) return b;
  NodeId one = builder.constant(1);
  NodeId aSingle = builder.make(Op::Equal, {a, one});
  NodeId either = builder.make(Op::Or, {aSingle, builder.make(Op::Equal, {b, one})});
  NodeId fits = builder.make(Op::Or, {builder.make(Op::Equal, {a, b}), either});
  NodeId merged = context.ensure(fits, builder.make(Op::Select, {aSingle, b, a}), "these lists have different lengths");
  context.loops.recordComparison(merged, a, b);
  return merged;
}

struct Shape {
  Form form = Form::Single;
  std::size_t count = 1;
  NodeId length = noNode;
};

// Brings the operands to one length. Afterwards each has one node or, if the shape is short, `count` of them.
std::optional<Shape> align(Context& context, std::vector<Value>& operands, Span span) {
  Shape shape;
  std::optional<double> count;
  for (const Value& operand : operands) {
    shape.form = std::max(shape.form, operand.form);
    if (isOneValue(operand)) continue;
    std::optional<double> own =
        operand.form == Form::Long ? context.builder.known(operand.length) : static_cast<double>(operand.nodes.size());
    if (own && count && own != count) {
      context.fail(
          error("length-mismatch", span, fmt::format("a list of {} cannot be combined with a list of {}", *count, *own))
              .hint("lists go element by element, so they need the same length, or a length of one"));
      return std::nullopt;
    }
    if (own) count = own;
  }
  if (shape.form != Form::Long) return Shape{shape.form, static_cast<std::size_t>(count.value_or(1))};
  for (Value& operand : operands) {
    if (isOneValue(operand)) continue;
    operand = asLong(context, operand);
    shape.length = shape.length == noNode ? operand.length : mergeLengths(context, shape.length, operand.length);
  }
  for (Value& operand : operands) {
    if (operand.form == Form::Long && operand.length != shape.length) stretch(context, operand);
  }
  return shape;
}

}  // namespace

Value elementwise(Context& context, std::vector<Value> operands, Span span, const Value& like,
                  const NodeFunction& function) {
  if (std::optional<Value> unusable = firstUnusable(operands)) return *unusable;
  context.at(span);
  std::optional<Shape> shape = align(context, operands, span);
  if (!shape) return {};
  Value result = like.blank(shape->form);
  result.length = shape->length;
  UnitId unit = like.sort == Sort::Number ? usualUnit(context, like) : 0;
  std::vector<NodeId> row(operands.size());
  for (std::size_t i = 0; i < shape->count; ++i) {
    for (std::size_t k = 0; k < row.size(); ++k) row[k] = operands[k].nodes[operands[k].nodes.size() == 1 ? 0 : i];
    std::size_t before = context.model.graph.size();
    context.at(span);
    result.nodes.push_back(function(row));
    if (result.nodes.back() >= before) context.builder.setUnit(result.nodes.back(), unit);
  }
  return result;
}

Value elementwise(Context& context, Op op, std::vector<Value> operands, Span span, const Value& like) {
  return elementwise(context, std::move(operands), span, like,
                     [&](std::span<const NodeId> row) { return context.builder.make(op, row); });
}

Value mapElements(Context& context, std::vector<Value> operands, Span span, const ValueFunction& function) {
  context.at(span);
  std::optional<Shape> shape = align(context, operands, span);
  if (!shape) return {};
  std::vector<Value> row(operands.size());
  if (shape->form != Form::Long && shape->count > 0) {
    std::vector<Value> results;
    for (std::size_t i = 0; i < shape->count; ++i) {
      for (std::size_t k = 0; k < row.size(); ++k)
        row[k] = operands[k].with(operands[k].nodes[isOneValue(operands[k]) ? 0 : i]);
      results.push_back(function(row));
    }
    return listOf(context, results, std::array{span});
  }
  graph::Binder binder = context.builder.newBinder();
  NodeId position = context.builder.bound(binder);
  for (std::size_t k = 0; k < row.size(); ++k) {
    row[k] = operands[k].with(isOneValue(operands[k]) ? operands[k].node() : elementOf(context, operands[k], position));
  }
  Value result = function(row);
  if (!result.usable()) return result;
  if (!result.inGraph() || result.isList()) {
    return context.fail(error("wrong-type", span, "over a long list, each element must give one number or condition"));
  }
  NodeId length = shape->form == Form::Long ? shape->length : context.builder.constant(0);
  return longList(context, graph::bindTo(context.builder, result.node(), binder, context.loops.position()), length,
                  result);
}

Value listOf(Context& context, const std::vector<Value>& items, std::span<const Span> spans) {
  if (std::optional<Value> unusable = firstUnusable(items)) return *unusable;
  if (items.empty()) return {.sort = Sort::Number, .form = Form::Short, .anyDimension = true};
  if (std::ranges::any_of(items, [](const Value& item) { return !item.inGraph() || item.isList(); })) {
    auto alike = [&](const Value& item) {
      auto sortOf = [](const Value& one) {
        return one.isText() ? Sort::Text : one.isInstance() ? Sort::Instance : one.sort;
      };
      return item.isList() == items[0].isList() && (item.isList() || sortOf(item) == sortOf(items[0]));
    };
    if (std::ranges::all_of(items, alike)) return Value::tuple(items);
    return context.fail(error("wrong-type", spans.back(), "the elements of a list must all be of one sort"));
  }
  Value list = commonType(context, items, spans, "a list cannot hold both {0} and {1}");
  if (!list.usable()) return list;
  list.form = Form::Short;
  list.nodes.clear();
  list.written = items.back().written;
  for (const Value& item : items) {
    list.nodes.push_back(item.node());
    if (!item.anyDimension && item.written != list.written) list.written = none;
  }
  return items.size() > longestShortList ? asLong(context, list) : list;
}

Value longList(Context& context, NodeId element, NodeId length, const Value& like) {
  Value list = like.with(element);
  list.form = Form::Long;
  list.length = length;
  std::optional<double> count = context.builder.known(length);
  if (!count || *count > longestShortList) return list;
  NodeId array = arrayOf(context, list);
  list = like.blank(Form::Short);
  for (int i = 0; i < *count; ++i)
    list.nodes.push_back(context.builder.make(Op::At, {array, context.builder.constant(i)}));
  return list;
}

Value fromArray(Context& context, NodeId array, const Value& like) {
  NodeId element = context.builder.make(Op::At, {array, context.loops.position()});
  if (like.sort == Sort::Number) context.builder.setUnit(element, usualUnit(context, like));
  return longList(context, element, context.builder.make(Op::Length, {array}), like);
}

NodeId arrayOf(Context& context, const Value& list) {
  return list.form == Form::Long ? collect(context, list, context.builder.constant(1))
                                 : context.builder.array(list.nodes);
}

Value asLong(Context& context, const Value& list) {
  if (list.form == Form::Long) return list;
  Value loop = list;
  loop.form = Form::Long;
  loop.length = lengthOf(context, list);
  loop.nodes = {elementOf(context, list, context.loops.position())};
  return loop;
}

NodeId lengthOf(Context& context, const Value& list) {
  if (list.form == Form::Long) return list.length;
  std::size_t count = list.sort == Sort::Tuple ? list.items->size() : list.hasNodes() ? list.nodes.size() : 1;
  return context.builder.constant(static_cast<double>(count));
}

NodeId collect(Context& context, const Value& list, NodeId keep) {
  graph::Binder binder = context.builder.newBinder();
  NodeId position = context.builder.bound(binder);
  return context.builder.loop(Op::Collect, list.length, binder,
                              {atPosition(context, list.node(), position), atPosition(context, keep, position)});
}

double takeOutScale(Context& context, Value& list) {
  if (list.form != Form::Long) return 1;
  const graph::Graph& graph = context.model.graph;
  double scale = 1;
  NodeId element = graph.skipIdentities(list.node());
  while (graph[element].op == Op::Multiply || graph[element].op == Op::Divide) {
    const bool divides = graph[element].op == Op::Divide;
    const std::size_t side = !divides && context.builder.known(graph.operand(element, 0)) ? 0 : 1;
    const double factor = context.builder.known(graph.operand(element, side)).value_or(0);
    scale = divides ? scale / factor : scale * factor;
    if (!(factor > 0 && std::isnormal(scale))) return 1;
    element = graph.skipIdentities(graph.operand(element, 1 - side));
  }
  if (graph[element].op != Op::At || graph[graph.operand(element, 0)].op != Op::Data) return 1;
  list.nodes = {element};
  return scale;
}

NodeId elementOf(Context& context, const Value& list, NodeId position) {
  if (list.form == Form::Long) return atPosition(context, list.node(), position);
  return context.builder.make(Op::At, {context.builder.array(list.nodes), position});
}

std::optional<std::vector<Value>> itemsOf(Context& context, const Value& list) {
  if (list.sort == Sort::Tuple) return *list.items;
  if (!list.isList()) return std::vector{list};
  std::vector<Value> items;
  if (list.form == Form::Short) {
    for (NodeId node : list.nodes) items.push_back(list.with(node));
    return items;
  }
  std::optional<double> count = context.builder.known(list.length);
  if (!count || *count > mostItems) return std::nullopt;
  for (int i = 0; i < *count; ++i) items.push_back(list.with(elementOf(context, list, context.builder.constant(i))));
  return items;
}

NodeId reduce(Context& context, Op op, const Value& list) {
  graph::Builder& builder = context.builder;
  bool extreme = op == Op::Least || op == Op::Greatest;
  NodeId total = noNode;
  if (list.form == Form::Long) {
    graph::Binder binder = builder.newBinder();
    total = builder.loop(op, list.length, binder, {atPosition(context, list.node(), builder.bound(binder))});
  } else {
    Op pair = graph::definitionOf(op).combines;
    for (NodeId node : list.nodes) total = total == noNode ? node : builder.make(pair, {total, node});
    if (total == noNode) total = builder.constant(op == Op::Product ? 1 : 0);
  }
  if (!extreme) return total;
  NodeId some = builder.make(Op::Greater, {lengthOf(context, list), builder.constant(0)});
  return context.ensure(some, total, fmt::format("an empty list has no `{}`", graph::spelling(op)));
}

NodeId allOf(Context& context, const Value& conditions) {
  if (conditions.form == Form::Long) return reduce(context, Op::Product, conditions);
  NodeId all = noNode;
  for (NodeId node : conditions.nodes) all = all == noNode ? node : context.builder.make(Op::And, {all, node});
  return all == noNode ? context.builder.constant(1) : all;
}

}  // namespace camc::expressions
