#include "compiler/elaborate/calls/simulation.h"

#include <algorithm>
#include <array>
#include <utility>

#include "compiler/elaborate/calls/arguments.h"
#include "compiler/elaborate/calls/continuous_ranges.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/typing/dimension_names.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/model/graph/conditions.h"
#include "compiler/model/graph/operations.h"
#include "compiler/model/graph/substitution.h"
#include "compiler/model/graph/traversal.h"

namespace camc::calls {

using namespace state;
using namespace typing;
using namespace expressions;

namespace {

class Simulation {
 public:
  explicit Simulation(Context& context) : context_(context), builder_(context.builder), graph_(context.model.graph) {}

  // Finds the states that `root` needs, and those that their rates need. Gives what stands in the way, if anything.
  std::optional<Value> gatherStates(NodeId root) {
    for (std::vector<NodeId> roots{root}; !roots.empty();) {
      for (NodeId id : changing(std::exchange(roots, {}))) {
        std::uint32_t index = graph_[id].index;
        if (graph_[id].op != Op::State || index == StateVariables::clock ||
            std::ranges::count(states_, index, &State::index) > 0)
          continue;
        StateVariables::State variable = context_.states[index];
        Value rate = context_.force(*variable.member->rateCell);
        if (!rate.usable()) return rate;
        roots.push_back(rate.nodes[rate.nodes.size() == 1 ? 0 : variable.element]);
        states_.push_back({variable.member->path, index, graph_.operand(id, 0), roots.back()});
      }
    }
    std::ranges::sort(states_);
    return std::nullopt;
  }

  NodeId build(graph::OperationKind kind, NodeId subject, NodeId until) {
    graph::Operation operation{kind};
    std::vector<NodeId> outputs{subject};
    std::vector<NodeId> arguments{until};
    for (const State& state : states_) {
      operation.names.push_back(state.path);
      arguments.push_back(state.start);
      outputs.push_back(state.rate);
    }
    findSwitches(outputs);
    operation.switches = switches_.size();
    if (kind == graph::OperationKind::TimeWhen) outputs[0] = graph::signedMargin(builder_, subject);
    binder_ = builder_.newBinder();
    gaps_.resize(switches_.size());
    graph::Substitution moving(
        graph_, builder_, [this](NodeId id) { return graph_[id].has(graph::OnState); },
        [this](NodeId original, NodeId copy) { return inMotion(original, copy); });
    for (NodeId& output : outputs) output = moving(output);
    for (NodeId comparison : switches_) moving(comparison);
    outputs.insert(outputs.end(), gaps_.begin(), gaps_.end());
    return builder_.make(Op::Pick,
                         {builder_.call(std::move(operation), std::move(arguments), binder_, std::move(outputs))},
                         graph::valueResult);
  }

 private:
  struct State {
    std::string path;
    std::uint32_t index;
    NodeId start;
    NodeId rate;

    auto operator<=>(const State&) const = default;
  };

  std::vector<NodeId> changing(std::span<const NodeId> roots) const {
    return graph::reachable(
        graph_, roots, [this](NodeId id) { return graph_[id].has(graph::OnState); }, graph::Bodies::Enter);
  }

  // A switch is a place where a rate jumps or bends. The integrator must stop there, rather than step across it.
  void findSwitches(std::span<const NodeId> roots) {
    std::vector<NodeId> pending;
    for (NodeId id : changing(roots)) {
      if (graph_[id].op == Op::Select) pending.push_back(graph_.operand(id, 0));
    }
    for (std::set<NodeId> seen; !pending.empty();) {
      NodeId id = graph_.skipIdentities(pending.back());
      bool moves = graph_[pending.back()].has(graph::OnState);
      pending.pop_back();
      if (!moves || !seen.insert(id).second) continue;
      Op op = graph_[id].op;
      if (graph::isComparison(op) && graph_[id].closed()) switches_.push_back(id);
      if (op == Op::And || op == Op::Or || op == Op::Not)
        pending.insert(pending.end(), graph_.operands(id).begin(), graph_.operands(id).end());
    }
    // A kink is a switch too, or one time step could skip the whole stretch in which `max(0, …)` is positive. A kink
    // inside a comparison changes no rate, and is left alone.
    auto feedsRates = [this](NodeId id) {
      return graph_[id].has(graph::OnState) && !graph::isComparison(graph_[id].op);
    };
    for (NodeId id : graph::reachable(graph_, roots, feedsRates, graph::Bodies::Enter)) {
      Op op = graph_[id].op;
      bool kink = op == Op::Min || op == Op::Max || op == Op::Abs || op == Op::Locate;
      if (kink && graph_[id].closed()) switches_.push_back(id);
    }
    std::ranges::sort(switches_);
  }

  // The distance to the nearest point of a table, with a sign that changes at each.
  NodeId gapInTable(NodeId passed) {
    auto make = [this](Op op, NodeId a, NodeId b) { return builder_.make(op, {a, b}); };
    auto number = [this](double value) { return builder_.constant(value); };
    NodeId table = graph_.operand(passed, 0);
    NodeId x = graph_.operand(passed, 1);
    auto distanceTo = [&](NodeId position) {
      return builder_.make(Op::Abs, {make(Op::Subtract, x, make(Op::At, table, position))});
    };
    NodeId last = make(Op::Subtract, builder_.make(Op::Length, {table}), number(1));
    NodeId distance = make(Op::Min, distanceTo(make(Op::Max, make(Op::Subtract, passed, number(1)), number(0))),
                           distanceTo(make(Op::Min, passed, last)));
    NodeId half = make(Op::Divide, passed, number(2));
    NodeId even = make(Op::Equal, half, builder_.make(Op::Floor, {half}));
    return builder_.make(Op::Select, {even, distance, builder_.make(Op::Negate, {distance})});
  }

  // The gap of a switch, which changes sign where it switches, and its value while `mode` keeps it on one side.
  std::pair<NodeId, NodeId> asSwitch(NodeId node, NodeId mode) {
    Op op = graph_[node].op;
    if (op == Op::Locate) return {gapInTable(node), node};
    if (op != Op::Min && op != Op::Max && op != Op::Abs) return {graph::signedMargin(builder_, node), mode};
    NodeId first = graph_.operand(node, 0);
    NodeId second = op == Op::Abs ? builder_.make(Op::Negate, {first}) : graph_.operand(node, 1);
    NodeId gap = builder_.make(Op::Subtract, {first, second});
    if (op != Op::Min) std::swap(first, second);
    NodeId held = builder_.make(Op::Select, {mode, first, second});
    // A fault in either operand is the node's fault.
    return {gap, builder_.make(Op::Select, {builder_.make(Op::Defined, {gap}), held, node})};
  }

  // What stands for a node in the simulation's body, whose inputs are the time, the states and a mode for each
  // switch. A negative mode leaves its switch free.
  NodeId inMotion(NodeId original, NodeId copy) {
    if (graph_[original].op == Op::State) {
      std::uint32_t index = graph_[original].index;
      auto input =
          index == StateVariables::clock ? 0 : 1 + (std::ranges::find(states_, index, &State::index) - states_.begin());
      return builder_.bound(binder_, static_cast<std::uint32_t>(input));
    }
    auto found = std::ranges::lower_bound(switches_, original);
    if (found == switches_.end() || *found != original) return copy;
    auto number = static_cast<std::size_t>(found - switches_.begin());
    NodeId mode = builder_.bound(binder_, static_cast<std::uint32_t>(1 + states_.size() + number));
    auto [gap, held] = asSwitch(copy, mode);
    gaps_[number] = gap;
    return builder_.make(Op::Select, {builder_.make(Op::Less, {mode, builder_.constant(0)}), copy, held});
  }

  Context& context_;
  graph::Builder& builder_;
  const graph::Graph& graph_;
  std::vector<State> states_;
  std::vector<NodeId> switches_;
  std::vector<NodeId> gaps_;
  graph::Binder binder_ = 0;
};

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

Value callSimulated(Context& context, const Expr& call, const Scope* scope, graph::OperationKind kind) {
  graph::Builder& builder = context.builder;
  const std::string& name = call.name.text;
  bool timed = kind == graph::OperationKind::TimeWhen;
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
  Value result = elementwise(context, {watched, until}, call.span, like, [&](std::span<const NodeId> row) {
    Simulation simulation(context);
    if (!obstacle) obstacle = simulation.gatherStates(row[0]);
    if (obstacle) return row[1];
    NodeId end = finite(context, row[1], "`until` must be finite");
    return simulation.build(kind, timed ? reached(builder, row[0]) : row[0],
                            context.ensure(builder.make(Op::GreaterEqual, {row[1], builder.constant(0)}), end,
                                           "`until` cannot be before the start"));
  });
  return obstacle.value_or(result);
}

}  // namespace camc::calls
