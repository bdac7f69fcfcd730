#include "compiler/model/graph/conditions.h"

#include <array>
#include <limits>
#include <map>
#include <set>

#include "compiler/model/graph/substitution.h"

namespace camc::graph {
namespace {

// What a check forgives: of the larger side, for a solved value that lands on its limit, and of the largest term, for
// rounding in a sum that cancels.
constexpr double forgivenOfSides = 1e-9;
constexpr double forgivenOfTerms = 1e-12;
// Keeps the formula for a scale short, however long the formula that it measures.
constexpr int mostTermsVisited = 24;

NodeId largestTermWithin(Builder& builder, NodeId value, int& budget) {
  const Graph& graph = builder.graph();
  NodeId id = graph.skipIdentities(value);
  auto inner = [&](std::size_t i) { return largestTermWithin(builder, graph.operand(id, i), budget); };
  Op op = graph[id].op;
  if (--budget > 0 && (op == Op::Negate || op == Op::Abs)) return inner(0);
  if (budget > 0 && (op == Op::Add || op == Op::Subtract)) return builder.make(Op::Max, {inner(0), inner(1)});
  if (budget > 0 && (op == Op::Multiply || op == Op::Divide)) {
    auto isSum = [&](std::size_t i) {
      Op operand = graph[graph.skipIdentities(graph.operand(id, i))].op;
      return operand == Op::Add || operand == Op::Subtract;
    };
    if (isSum(0)) return builder.make(op, {inner(0), builder.make(Op::Abs, {graph.operand(id, 1)})});
    if (isSum(1) && op == Op::Multiply)
      return builder.make(op, {builder.make(Op::Abs, {graph.operand(id, 0)}), inner(1)});
  }
  return builder.make(Op::Abs, {id});
}

NodeId largerSide(Builder& builder, NodeId comparison) {
  NodeId left = builder.make(Op::Abs, {builder.graph().operand(comparison, 0)});
  return builder.make(Op::Max, {left, builder.make(Op::Abs, {builder.graph().operand(comparison, 1)})});
}

// The side that should be smaller, less the other.
NodeId excess(Builder& builder, NodeId comparison) {
  std::size_t smaller = smallerSide(builder[comparison].op);
  const Graph& graph = builder.graph();
  return builder.make(Op::Subtract, {graph.operand(comparison, smaller), graph.operand(comparison, 1 - smaller)});
}

NodeId withSignOf(Builder& builder, NodeId condition, NodeId margin) {
  NodeId negative = builder.make(Op::Min, {margin, builder.constant(-std::numeric_limits<double>::min())});
  return builder.make(Op::Select, {condition, negative, builder.make(Op::Max, {margin, builder.constant(0)})});
}

// Rewrites the comparisons of a condition, and joins them again by `and`, `or` and `not`.
class ConditionWalk {
 public:
  explicit ConditionWalk(Builder& builder, bool breaksTies = false)
      : builder_(builder), graph_(builder.graph()), breaksTies_(breaksTies) {}

  // `joined` says that the condition is one part of an `and` or an `or`, and `negated` that it is under a `not`.
  NodeId margin(NodeId condition, bool joined, bool negated = false) {
    NodeId id = graph_.skipIdentities(condition);
    return remember(id, {joined, negated && breaksTies_}, [&] {
      Op op = graph_[id].op;
      if (op == Op::Not) return builder_.make(Op::Negate, {margin(graph_.operand(id, 0), joined, !negated)});
      if (op == Op::And || op == Op::Or) {
        // A constant that leaves the answer to the other part would only flatten its margin.
        for (std::size_t i = 0; i < 2; ++i) {
          if (builder_.known(graph_.operand(id, i)) == (op == Op::And ? 1 : 0))
            return margin(graph_.operand(id, 1 - i), joined, negated);
        }
        NodeId first = margin(graph_.operand(id, 0), true, negated);
        NodeId second = margin(graph_.operand(id, 1), true, negated);
        NodeId both = builder_.make(op == Op::And ? Op::Max : Op::Min, {first, second});
        return builder_.make(Op::Select, {builder_.make(Op::Defined, {second}), both, first});
      }
      if (op == Op::Select) {
        NodeId first = margin(graph_.operand(id, 1), joined, negated);
        NodeId second = margin(graph_.operand(id, 2), joined, negated);
        return builder_.make(op, {graph_.operand(id, 0), first, second});
      }
      NodeId sign = builder_.make(Op::Select, {id, builder_.constant(-1), builder_.constant(1)});
      if (!isInequality(op)) return sign;
      NodeId gap = excess(builder_, id);
      const bool holdsAtTie = breaksTies_ && !isStrictInequality(op);
      if (holdsAtTie) gap = builder_.make(Op::Subtract, {gap, forgivenGap(id)});
      if (joined) gap = builder_.make(Op::Divide, {gap, typicalSize(id)});
      if (breaksTies_ && (holdsAtTie || negated)) {
        constexpr double tiny = std::numeric_limits<double>::min();
        gap = builder_.make(Op::Add, {gap, builder_.constant(holdsAtTie ? -tiny : tiny)});
      }
      return graph_[gap].has(MayBeInfinite) ? orElse(gap, sign) : gap;
    });
  }

  // Leans each near tie towards `wanted`, which a `not` turns round.
  NodeId forgive(NodeId condition, bool wanted) {
    NodeId id = graph_.skipIdentities(condition);
    return remember(id, {wanted, false}, [&] {
      Op op = graph_[id].op;
      if (op == Op::Not) return builder_.make(op, {forgive(graph_.operand(id, 0), !wanted)});
      if (op == Op::And || op == Op::Or) {
        return builder_.make(op, {forgive(graph_.operand(id, 0), wanted), forgive(graph_.operand(id, 1), wanted)});
      }
      if (!isComparison(op) || op == (wanted ? Op::NotEqual : Op::Equal)) return id;
      NodeId close = nearlyTied(id, isInequality(op) && isStrictInequality(op) == wanted);
      return wanted ? builder_.make(Op::Or, {id, close})
                    : builder_.make(Op::And, {id, builder_.make(Op::Not, {close})});
    });
  }

 private:
  using Mode = std::pair<bool, bool>;

  template <typename Make>
  NodeId remember(NodeId id, Mode mode, Make make) {
    if (auto found = done_.find({id, mode}); found != done_.end()) return found->second;
    NodeId made = make();
    return done_[{id, mode}] = made;
  }

  NodeId orElse(NodeId value, NodeId fallback) {
    return builder_.make(Op::Select, {builder_.make(Op::Defined, {value}), value, fallback});
  }

  // The gap that a comparison takes for a tie. The right side is measured, since that is mostly a constant.
  NodeId forgivenGap(NodeId comparison) {
    NodeId size = builder_.make(Op::Abs, {graph_.operand(comparison, 1)});
    if (graph_[size].has(MayBeInfinite))
      size = builder_.make(Op::Min, {size, builder_.constant(std::numeric_limits<double>::max())});
    return builder_.make(Op::Multiply,
                         {size, builder_.constant(forgivenPlaces * std::numeric_limits<double>::epsilon())});
  }

  // Comparisons in different units can be joined only once each is relative to its own ordinary size.
  NodeId typicalSize(NodeId comparison) {
    NodeId size = builder_.make(Op::Hold, {largerSide(builder_, comparison)}, OnRandom | OnState);
    NodeId one = builder_.constant(1);
    NodeId usable = builder_.make(Op::Divide, {size, size});
    return builder_.make(Op::Select, {builder_.make(Op::Defined, {usable}), size, one});
  }

  NodeId nearlyTied(NodeId comparison, bool strict) {
    NodeId gap = builder_.make(Op::Subtract, {graph_.operand(comparison, 0), graph_.operand(comparison, 1)});
    auto part = [&](double share, NodeId of) { return builder_.make(Op::Multiply, {builder_.constant(share), of}); };
    NodeId rounding = builder_.make(Op::Add, {part(forgivenOfSides, largerSide(builder_, comparison)),
                                              part(forgivenOfTerms, largestTerm(builder_, gap))});
    NodeId allowance = builder_.make(Op::Add, {rounding, statedError(builder_, gap)});
    NodeId close = builder_.make(Op::Less, {builder_.make(Op::Abs, {gap}), allowance});
    // An exact tie is no rounding error: `check 5 < 5` fails. A solved value, though, may land on its limit.
    if (strict && !graph_[comparison].has(OnUnknown)) {
      close = builder_.make(Op::And, {close, builder_.make(Op::NotEqual, {gap, builder_.constant(0)})});
    }
    return orElse(close, builder_.constant(0));
  }

  Builder& builder_;
  const Graph& graph_;
  bool breaksTies_;  // so that a margin is not zero where its condition holds
  std::map<std::pair<NodeId, Mode>, NodeId> done_;
};

}  // namespace

NodeId largestTerm(Builder& builder, NodeId value) {
  int budget = mostTermsVisited;
  return largestTermWithin(builder, value, budget);
}

NodeId statedError(Builder& builder, NodeId value, Errors counted) {
  const Graph& graph = builder.graph();
  NodeId total = builder.constant(0);
  std::vector<NodeId> costly =
      reachable(graph, std::array{value}, [&](NodeId id) { return graph[id].has(Costly); }, Bodies::Skip);
  for (NodeId pick : costly) {
    if (graph[pick].op != Op::Pick || graph[pick].index != valueResult) continue;
    NodeId call = graph.operand(pick, 0);
    const Procedure& procedure = *graph.procedures[graph[call].index];
    if (!procedure.statesError() || (counted == Errors::Shown && procedure.simulates())) continue;
    std::set<NodeId> users{pick};
    for (NodeId id : costly) {
      for (NodeId operand : graph.operands(id)) {
        if (graph[id].op != Op::Call && users.contains(operand)) users.insert(id);
      }
    }
    Substitution shift(graph, builder, [&](NodeId id) { return users.contains(id); });
    shift.replace(pick, builder.make(Op::Add, {pick, builder.make(Op::Pick, {call}, errorResult)}));
    NodeId change = builder.make(Op::Abs, {builder.make(Op::Subtract, {shift(value), value})});
    change = builder.make(Op::Select, {builder.make(Op::Defined, {change}), change, builder.constant(0)});
    total = builder.make(Op::Add, {total, change});
  }
  return total;
}

std::vector<NodeId> conjuncts(const Graph& graph, NodeId condition) {
  std::vector<NodeId> found;
  std::set<NodeId> seen;
  for (std::vector<NodeId> pending{condition}; !pending.empty();) {
    NodeId id = graph.skipIdentities(pending.back());
    pending.pop_back();
    if (!seen.insert(id).second) continue;
    if (graph[id].op == Op::And) {
      pending.insert(pending.end(), {graph.operand(id, 1), graph.operand(id, 0)});
    } else {
      found.push_back(id);
    }
  }
  return found;
}

NodeId signedMargin(Builder& builder, NodeId condition) {
  NodeId margin = ConditionWalk(builder).margin(condition, false);
  Op op = builder[builder.graph().skipIdentities(condition)].op;
  return isStrictInequality(op) ? margin : withSignOf(builder, condition, margin);
}

NodeId signedMargin(Builder& builder, NodeId condition, NodeId guide) {
  NodeId margin = ConditionWalk(builder).margin(guide, false);
  margin = builder.make(Op::Select, {builder.make(Op::Defined, {margin}), margin, builder.constant(0)});
  return withSignOf(builder, condition, margin);
}

NodeId withEvidence(Builder& builder, NodeId condition, std::span<const NodeId> lists) {
  std::vector<NodeId> lengths;
  lengths.reserve(lists.size());
  for (NodeId list : lists) lengths.push_back(builder.make(Op::Length, {list}));
  return builder.make(Op::Select, {builder.constant(1), condition, builder.make(Op::Length, {builder.array(lengths)})});
}

std::vector<NodeId> evidenceOf(const Graph& graph, NodeId condition) {
  if (graph[condition].op != Op::Select || graph[graph.operand(condition, 2)].op != Op::Length) return {};
  std::vector<NodeId> lists;
  for (NodeId length : graph.operands(graph.operand(graph.operand(condition, 2), 0)))
    lists.push_back(graph.operand(length, 0));
  return lists;
}

NodeId continuousMargin(Builder& builder, NodeId condition) {
  return ConditionWalk(builder, true).margin(condition, false);
}

NodeId forgiving(Builder& builder, NodeId condition) { return ConditionWalk(builder).forgive(condition, true); }

}  // namespace camc::graph
