#include "compiler/elaborate/expressions/picks.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "compiler/elaborate/expressions/alternatives.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/lookup/rows.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/model/graph/traversal.h"

namespace camc::expressions {

using namespace state;
using namespace lookup;
using namespace typing;

namespace {

// `explain` moves the inputs, and so perhaps a position that is a constant now.
std::optional<double> fixedPosition(Context& context, NodeId position) {
  return context.options.movesInputs() ? std::nullopt : context.builder.known(position);
}

// The unit that all of `values` are shown in, if they agree.
UnitId sharedUnit(Context& context, std::span<const Value> values) {
  auto unitOf = [&](const Value& value) { return shownUnitOf(context, value); };
  UnitId unit = unitOf(values.front());
  return std::ranges::all_of(values, [&](const Value& value) { return unitOf(value) == unit; }) ? unit : none;
}

Value selectAlike(Context& context, std::vector<Value> values, NodeId position, Value result) {
  auto select = [&](const auto& nodeOf) {
    std::vector<NodeId> nodes(values.size());
    std::ranges::transform(values, nodes.begin(), nodeOf);
    return selectNode(context, nodes, position);
  };
  result.nodes.clear();
  for (const Value& value : values) {
    bool ragged = value.nodes.size() != values.front().nodes.size();
    result.form = std::max(result.form, ragged ? Form::Long : value.form);
  }
  if (result.form == Form::Long) {
    for (Value& value : values) value = asLong(context, value);
    result.length = select([](const Value& value) { return value.length; });
  }
  UnitId unit = result.sort == Sort::Number ? usualUnit(context, result.dimension) : 0;
  for (std::size_t i = 0; i < values.front().nodes.size(); ++i) {
    result.nodes.push_back(select([i](const Value& value) { return value.nodes[i]; }));
    context.builder.setUnit(result.nodes.back(), unit);
  }
  return result;
}

Value selectPresent(Context& context, std::vector<Value> values, NodeId position, Span span) {
  context.at(span);
  if (std::optional<std::vector<Value>> picked = asPicked(context, values)) values = std::move(*picked);
  for (Value& value : values) {
    if (value.isEmptyList() && value.sort == Sort::Tuple) value = listOf(context, {}, {});
    if (value.hasNodes()) continue;
    if (context.loops.askToUnroll(position)) return {};
    return context.fail(
        error("not-constant", span,
              fmt::format("here {} is picked, which must be known before solving", describe(context, value)))
            .hint("pick the numbers that you need instead"));
  }
  Value like = commonType(context, values, std::array{span}, "this is {0} in one case and {1} in another");
  if (!like.usable()) return like;
  like.structural = std::ranges::all_of(values, &Value::structural);
  // An answer of `given` that is the same whatever is picked stays a constant, so an `if` on it takes one branch.
  auto asFirst = [&](const Value& value) {
    return !value.isList() && context.builder.known(value.node()) &&
           context.builder.known(value.node()) == context.builder.known(values.front().node());
  };
  if (like.structural && std::ranges::all_of(values, asFirst)) return values.front();
  if (like.sort == Sort::Number) like.written = sharedUnit(context, values);
  return selectAlike(context, std::move(values), position, like);
}

NodeId groupAt(Context& context, const Value& picked) {
  if (picked.among->groups.size() == picked.among->size()) return picked.node();
  graph::Builder& builder = context.builder;
  NodeId index = builder.constant(-1);
  for (const Alternatives::Group& group : picked.among->groups) {
    NodeId first = builder.constant(static_cast<double>(group.first));
    index = builder.make(Op::Add, {index, builder.make(Op::GreaterEqual, {picked.node(), first})});
  }
  return index;
}

// Loops too long to be folded are run here all the same. Samples and simulations are not.
bool isFixed(const graph::Graph& graph, NodeId node) {
  if (!graph[node].closed() ||
      graph[node].has(graph::OnUnknown | graph::OnParameter | graph::OnRandom | graph::OnState))
    return false;
  auto costly = [&](NodeId id) { return graph[id].has(graph::Costly); };
  return std::ranges::none_of(graph::reachable(graph, std::array{node}, costly, graph::Bodies::Enter),
                              [&](NodeId id) { return graph[id].op == Op::Call; });
}

}  // namespace

Value pickFrom(Context& context, const Value& list, NodeId position, Span span) {
  if (!list.usable()) return list;
  context.at(span);
  std::optional<Value> picked = asPicked(context, list);
  if (!picked && list.sort == Sort::Tuple && !list.items->empty())
    return selectAmong(context, *list.items, position, span);
  Value elements = picked ? *picked : list.inGraph() ? list : expectNumber(context, list, span, "an element");
  if (!elements.usable()) return elements;
  Value element = elements.with(elements.form == Form::Long ? elementOf(context, elements, position)
                                                            : selectNode(context, elements.nodes, position));
  if (element.sort == Sort::Number) element.written = shownUnitOf(context, list);
  return element;
}

Value selectAmong(Context& context, std::vector<Value> values, NodeId position, Span span) {
  if (std::optional<double> known = fixedPosition(context, position)) return values[static_cast<std::size_t>(*known)];
  if (std::ranges::count(values, Sort::Error, &Value::sort) > 0) return {};
  auto present = std::ranges::find_if(values, &Value::usable);
  if (present == values.end()) return values.front();
  std::vector<std::pair<double, std::string>> lacking;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (values[i].usable()) continue;
    lacking.emplace_back(i, values[i].absentPath());
    values[i] = *present;
  }
  Value result = selectPresent(context, std::move(values), position, span);
  graph::Builder& builder = context.builder;
  for (const auto& [place, input] : lacking) {
    result = unsetUnless(context, result, builder.make(Op::NotEqual, {position, builder.constant(place)}), input,
                         fmt::format("this needs `{}`, which is not set", input));
  }
  return result;
}

Value ofPickedInstance(Context& context, const Value& picked, Span span,
                       const std::function<Value(Instance&)>& function) {
  const std::vector<Alternatives::Group>& groups = picked.among->groups;
  context.at(span);
  if (groups.size() == 1 && groups[0].catalogue != nullptr) return function(instanceIn(context, picked, groups[0]));
  NodeId index = groupAt(context, picked);
  if (std::optional<double> known = context.builder.known(index)) {
    Value value = function(instanceIn(context, picked, groups[static_cast<std::size_t>(*known)]));
    if (!context.options.movesInputs() || value.sort != Sort::Number) return value;
    // As with an `if`, an input that is moved so far that another is picked must not give this one's value.
    NodeId stays = context.builder.make(Op::Equal, {index, context.builder.constant(*known)});
    std::uint32_t requirement = context.addRequirement({.message = "another is picked"});
    for (NodeId& node : value.nodes) node = context.builder.make(Op::Ensure, {stays, node}, requirement);
    return value;
  }
  std::vector<Value> values;
  values.reserve(groups.size());
  for (const Alternatives::Group& group : groups) values.push_back(function(instanceIn(context, picked, group)));
  return selectAmong(context, std::move(values), index, span);
}

void checkOnlyIfPicked(Context& context, const Value& picked) {
  if (picked.sort == Sort::Picked && !picked.isList() && !context.inTrial()) context.picks.choices.push_back(picked);
}

std::optional<std::size_t> fixedLength(Context& context, const Value& list) {
  NodeId length = lengthOf(context, list);
  if (!isFixed(context.model.graph, length)) return std::nullopt;
  double count = graph::Evaluator(context.model.graph).number(length);
  return std::isnan(count) ? std::nullopt : std::optional(static_cast<std::size_t>(count));
}

std::vector<std::string> namesOfElements(Context& context, const Value& list) {
  std::vector<std::string> names(fixedLength(context, list).value_or(0));
  std::optional<Value> picked = asPicked(context, list);
  NodeId array = picked ? arrayOf(context, *picked) : noNode;
  graph::Evaluator evaluator(context.model.graph);
  std::span<const double> positions;
  if (picked && isFixed(context.model.graph, array)) positions = evaluator.value(array).list->view();
  for (std::size_t i = 0; i < names.size(); ++i) {
    bool known = picked && i < positions.size() && !std::isnan(positions[i]);
    names[i] = known ? (*picked->among->names)[static_cast<std::size_t>(positions[i])] : std::to_string(i + 1);
  }
  return names;
}

Value unsetUnless(Context& context, Value value, NodeId set, const std::string& input, std::string message) {
  if (!value.usable() || context.builder.known(set) == 1) return value;
  context.picks.anyUnset = true;
  std::uint32_t requirement = context.addRequirement({.message = std::move(message), .unset = input});
  if (value.nodes.empty()) value = asLong(context, value);
  for (NodeId& node : value.nodes) {
    UnitId unit = context.builder[node].unit;
    node = context.builder.make(Op::Ensure, {set, node}, requirement);
    context.builder.setUnit(node, unit);
  }
  if (value.form == Form::Long) value.length = context.builder.make(Op::Ensure, {set, value.length}, requirement);
  value.definition = none;
  return value;
}

NodeId whereSet(Context& context, const Value& value, std::string* input) {
  graph::Builder& builder = context.builder;
  const graph::Graph& graph = context.model.graph;
  if (!context.picks.anyUnset) return builder.constant(1);
  NodeId set = noNode;
  for (NodeId id : graph::reachable(graph, value.nodes, [](NodeId) { return true; }, graph::Bodies::Skip)) {
    if (graph[id].op != Op::Ensure || context.model.requirements[graph[id].index].unset.empty()) continue;
    NodeId condition = graph.operand(id, 0);
    if (graph.dependsOn(condition, context.loops.binder())) continue;
    if (input != nullptr) *input = context.model.requirements[graph[id].index].unset;
    set = set == noNode ? condition : builder.make(Op::And, {set, condition});
  }
  if (set == noNode) return builder.constant(1);
  // A formula may do without the input, in the branch that it takes.
  NodeId witness = value.form == Form::Long ? value.length : value.node();
  for (std::size_t i = 1; i < value.nodes.size(); ++i) witness = builder.make(Op::Max, {witness, value.nodes[i]});
  return builder.make(Op::Or, {builder.make(Op::Defined, {witness}), set});
}

}  // namespace camc::expressions
