#include "compiler/model/table_watch.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "compiler/model/faults.h"
#include "compiler/model/graph/operations.h"
#include "compiler/model/graph/substitution.h"

namespace camc::model {
namespace {

using graph::Op;

// Relative to the table's larger end. It is what a check forgives, so an optimum on a check at that end is inside.
constexpr double tableSlack = 1e-9;
constexpr std::size_t mostWarnings = 20;

// The values that the output shows or the design needs.
std::vector<NodeId> resultsOf(const Model& model) {
  std::vector<NodeId> nodes = neededNodes(model);
  for (const Definition& definition : model.definitions) {
    if (!definition.reported || !definition.quantity) continue;
    nodes.insert(nodes.end(), definition.quantity->nodes.begin(), definition.quantity->nodes.end());
    if (definition.quantity->list != noNode) nodes.push_back(definition.quantity->list);
  }
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

// Which nodes depend on a Reading by some way that passes no other result: that one has a watch of its own. Samples
// are not drawn a second time, so the way does not lead through a probability either.
std::vector<bool> dependOnReadings(const graph::Graph& graph, std::span<const NodeId> results) {
  std::vector<bool> depends(graph.size());
  auto passesOn = [&](NodeId id) { return depends[id] && !std::ranges::binary_search(results, id); };
  for (NodeId id = 0; id < graph.size(); ++id) {
    const graph::Node& node = graph[id];
    if (node.op == Op::Call && graph.procedures[node.index]->samplesBody()) continue;
    depends[id] = node.op == Op::Reading || std::ranges::any_of(graph.operands(id), passesOn) ||
                  (node.body != graph::noBody && std::ranges::any_of(graph.body(id).outputs, passesOn));
  }
  return depends;
}

NodeId hasValue(graph::Builder& builder, NodeId node) {
  if (!graph::givesNumber(builder[node].op)) {
    const graph::Binder binder = builder.newBinder();
    const NodeId element = builder.make(Op::At, {node, builder.bound(binder)});
    node = builder.loop(Op::Product, builder.make(Op::Length, {node}), binder, {builder.make(Op::Defined, {element})});
    return builder.make(Op::And, {builder.make(Op::Defined, {node}), node});
  }
  return builder.make(Op::Defined, {node});
}

// What stands for `copy` in a formula that may not leave its tables.
NodeId strictForm(graph::Builder& builder, NodeId copy, std::uint32_t requirement) {
  const graph::Graph& graph = builder.graph();
  builder.origin = graph[copy].origin;
  const std::vector<NodeId> arguments(graph.arguments(copy).begin(), graph.arguments(copy).end());
  if (graph[copy].op == Op::Reading) {
    return builder.make(Op::Ensure, {isOnTable(builder, arguments[1], arguments[2], arguments[3]), arguments[0]},
                        requirement);
  }
  if (graph[copy].op != Op::Call || graph[copy].body == graph::noBody) return copy;
  // An operation of its own, so that its fault says nothing about what is proved of the original.
  return builder.call(*graph.procedures[graph[copy].index], arguments, graph.body(copy).binder,
                      graph.body(copy).outputs);
}

Diagnostic describe(const Model& model, const graph::Cause& cause, graph::Evaluator& evaluator) {
  const graph::Graph& graph = model.graph;
  const NodeId bothEnds = graph.operand(cause.node, 0);
  const NodeId first = graph.operand(graph.operand(bothEnds, 0), 1);
  const NodeId last = graph.operand(graph.operand(bothEnds, 1), 1);
  const UnitId unit = graph[first].unit;
  const int digits = model.digitsToTellApart(cause.operands[0], cause.operands[1], model.units[unit]);
  auto show = [&](double value) { return model.show(value, unit, digits); };
  const std::string extent =
      graph[first].closed() && graph[last].closed()
          ? fmt::format("runs from {} to {}", show(evaluator.number(first)), show(evaluator.number(last)))
          : fmt::format("{} at {}", cause.operands[0] < cause.operands[1] ? "starts" : "ends", show(cause.operands[1]));
  Diagnostic off =
      warning("off-table", cause.site,
              fmt::format("`interpolate` is read at {}, but its table {}", show(cause.operands[0]), extent));
  off.note("the value at the table's end is used");
  if (cause.named != noNode) {
    const Definition& definition = model.definitions[graph[cause.named].index];
    const Span site = definition.site;
    const bool holdsCall = site.file == off.span.file && site.begin <= off.span.begin && off.span.end <= site.end;
    if (!holdsCall) off.label(site, fmt::format("for `{}`", definition.path));
  }
  return off.hint(
      "give the table more points, or say what holds beyond it: `outside = \"hold\"` for the end value, "
      "`\"extend\"` for the last straight line, or `\"error\"`");
}

}  // namespace

NodeId isOnTable(graph::Builder& builder, NodeId x, NodeId first, NodeId last) {
  const NodeId size = builder.make(Op::Max, {builder.make(Op::Abs, {first}), builder.make(Op::Abs, {last})});
  const NodeId slack = builder.make(Op::Multiply, {size, builder.constant(tableSlack)});
  // The slack moves `x` and not the end, so that a message quotes the end as it was written.
  auto compare = [&](Op op, NodeId end) {
    const NodeId gap = builder.make(Op::Abs, {builder.make(Op::Subtract, {x, end})});
    return builder.make(op, {builder.make(Op::Select, {builder.make(Op::LessEqual, {gap, slack}), end, x}), end});
  };
  return builder.make(Op::And, {compare(Op::GreaterEqual, first), compare(Op::LessEqual, last)});
}

Diagnostics watchTables(Model& model, graph::Builder& builder) {
  const graph::Graph& graph = model.graph;
  NodeId firstReading = 0;
  while (firstReading < graph.size() && graph[firstReading].op != Op::Reading) ++firstReading;
  if (firstReading == graph.size()) return {};

  const std::vector<NodeId> results = resultsOf(model);
  const std::vector<bool> depends = dependOnReadings(graph, results);
  const auto requirement = static_cast<std::uint32_t>(model.requirements.size());
  model.requirements.push_back({.message = "`interpolate` is read off its table"});
  graph::Substitution strictly(
      graph, builder, [&](NodeId id) { return depends[id]; },
      [&](NodeId, NodeId copy) { return strictForm(builder, copy, requirement); });
  std::vector<TableWatch> offAlready;
  for (NodeId result : results) {
    if (!depends[result]) continue;
    const NodeId strict = strictly(result);
    strictly.replace(result, result);
    const NodeId off =
        builder.make(Op::And, {hasValue(builder, result), builder.make(Op::Not, {hasValue(builder, strict)})});
    const std::optional<double> known = builder.known(off);
    if (known != 0) (known ? offAlready : model.tableWatches).push_back({result, strict, off, requirement});
  }
  graph::Evaluator evaluator(graph);
  return describeOffTable(model, offAlready, evaluator);
}

Diagnostics describeOffTable(const Model& model, std::span<const TableWatch> watches, graph::Evaluator& evaluator) {
  Diagnostics warnings;
  std::set<std::pair<Span, Span>> told;  // the call, and the statement that it was made for
  for (const TableWatch& watch : watches) {
    if (warnings.size() == mostWarnings) break;
    const graph::Cause cause = evaluator.trace(watch.strict);
    const graph::Node& fault = model.graph[cause.node];
    if (fault.op != Op::Ensure || fault.index != watch.requirement || cause.comparison == noNode) continue;
    Diagnostic off = describe(model, cause, evaluator);
    if (told.emplace(off.span, off.labels.empty() ? off.span : off.labels.front().span).second)
      warnings.push_back(std::move(off));
  }
  return warnings;
}

}  // namespace camc::model
