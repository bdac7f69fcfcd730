#include "compiler/elaborate/calls/simulation.h"

#include <algorithm>
#include <array>
#include <utility>

#include "compiler/elaborate/calls/arguments.h"
#include "compiler/elaborate/calls/continuous_ranges.h"
#include "compiler/elaborate/calls/motion.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/typing/dimension_names.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/model/graph/operations.h"
#include "compiler/model/graph/traversal.h"

namespace camc::calls {

using namespace state;
using namespace typing;
using namespace expressions;

namespace {

// Finds the states that `root` needs, and those that their rates need. Gives what stands in the way, if anything.
std::optional<Value> gatherStates(Context& context, NodeId root, std::vector<MovingState>& states) {
  const graph::Graph& graph = context.model.graph;
  auto moves = [&](NodeId id) { return graph[id].has(graph::OnState); };
  for (std::vector<NodeId> roots{root}; !roots.empty();) {
    for (NodeId id : graph::reachable(graph, std::exchange(roots, {}), moves, graph::Bodies::Enter)) {
      std::uint32_t index = graph[id].index;
      if (graph[id].op != Op::State || index == StateVariables::clock ||
          std::ranges::count(states, index, &MovingState::index) > 0)
        continue;
      StateVariables::State variable = context.states[index];
      Value rate = context.force(*variable.member->rateCell);
      if (!rate.usable()) return rate;
      roots.push_back(rate.nodes[rate.nodes.size() == 1 ? 0 : variable.element]);
      states.push_back({variable.member->path, index, graph.operand(id, 0), roots.back()});
    }
  }
  std::ranges::sort(states);
  return std::nullopt;
}

// No time step lands exactly on `a == b`, so it is replaced by: `a - b` is zero, or has lost the sign it started with.
NodeId reached(graph::Builder& builder, NodeId condition) {
  const graph::Graph& graph = builder.graph();
  NodeId equality = graph.skipIdentities(condition);
  if (graph[equality].op != Op::Equal) return condition;
  NodeId gap = builder.make(Op::Subtract, {graph.operand(equality, 0), graph.operand(equality, 1)});
  NodeId atStart = builder.make(Op::Hold, {gap}, graph::OnState);
  return builder.make(Op::LessEqual, {builder.make(Op::Multiply, {gap, atStart}), builder.constant(0)});
}

}  // namespace

Value callSimulated(Context& context, const Expr& call, const Scope* scope, graph::ProcedureKind kind) {
  graph::Builder& builder = context.builder;
  const std::string& name = call.name.text;
  bool timed = kind == graph::ProcedureKind::TimeWhen;
  std::optional<std::vector<const Expr*>> matched =
      matchArguments(context, call, {{timed ? "condition" : "value"}, {"until"}});
  if (!matched) return {};
  const Expr& subject = *matched->front();
  DimensionId time = libraryDimension(context, "Time");
  Value watched = (timed ? expectBool : expectNumber)(context, evaluate(context, subject, scope), subject.span,
                                                      fmt::format("the argument of `{}`", name));
  Value until =
      expectDimension(context, evaluate(context, *matched->back(), scope), time, matched->back()->span, "`until`");
  if (std::optional<Value> unusable = firstUnusable(std::array{watched, until})) return *unusable;
  auto moves = [&](NodeId node) { return builder[node].has(graph::OnState); };
  if (!std::ranges::any_of(watched.nodes, moves) && !context.inTrial() && !context.inLibrary(call.span)) {
    context.fail(
        warning("nothing-moves", subject.span, fmt::format("`{}` does not change in time", context.quote(subject.span)))
            .hint("a value changes if it has a rate, `x' = …`, or depends on one that has, or on `time`"));
  }
  std::optional<Value> obstacle;
  Value like = Value::number(noNode, timed ? time : watched.dimension);
  if (!timed) like.turning = watched.turning;
  Value result = elementwise(context, {watched, until}, call.span, like, [&](std::span<const NodeId> row) {
    std::vector<MovingState> states;
    if (!obstacle) obstacle = gatherStates(context, row[0], states);
    if (obstacle) return row[1];
    NodeId end = finite(context, row[1], "`until` must be finite");
    end = context.ensure(builder.make(Op::GreaterEqual, {row[1], builder.constant(0)}), end,
                         "`until` cannot be before the start");
    NodeId simulation = simulationCall(builder, kind, timed ? reached(builder, row[0]) : row[0], end, std::move(states),
                                       StateVariables::clock);
    return builder.make(Op::Pick, {simulation}, graph::valueResult);
  });
  return obstacle.value_or(result);
}

}  // namespace camc::calls
