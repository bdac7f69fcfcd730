#include "compiler/elaborate/calls/motion.h"

#include <algorithm>
#include <limits>
#include <map>
#include <set>

#include "compiler/model/graph/conditions.h"
#include "compiler/model/graph/rounding.h"
#include "compiler/model/graph/substitution.h"

namespace camc::calls {
namespace {

using graph::NodeId;
using graph::Op;
using Nodes = std::vector<NodeId>;

// No whole power up to this one is narrow enough for a pulse.
constexpr double highestPlainPower = 12;

bool isStair(Op op) { return graph::isRounding(op) || op == Op::Locate; }
bool isKink(Op op) { return op == Op::Min || op == Op::Max || op == Op::Abs; }

// Finds the places where a motion's formulas jump, bend or curve. The integrator must stop at the first two, and must
// not step over the last. What stands in the body of a loop is not found: the loop as a whole is a curve.
class Survey {
 public:
  // Nothing in `subject` matters on the way if only its final value is asked for, except which branches it takes: a
  // switch that slides blends them.
  Survey(const graph::Builder& builder, NodeId subject, bool watchesSubject, Nodes rates)
      : builder_(builder), graph_(builder.graph()), watched_(std::move(rates)) {
    Nodes all = watched_;
    all.push_back(subject);
    if (watchesSubject) watched_ = all;
    for (NodeId id : changing(all)) {
      const bool fed = std::ranges::any_of(graph_.operands(id), [this](NodeId operand) { return flows(operand); });
      if (graph_[id].op == Op::State || (fed && !isStair(graph_[id].op))) flowing_.insert(id);
    }
    for (NodeId id : changing(watched_)) {
      if (isStair(graph_[id].op)) stairs.push_back(id);
    }
    findComparisons(all);
    for (NodeId id : feeding(all)) {
      if (isKink(graph_[id].op) && flows(id)) switches.push_back(id);
    }
    std::ranges::sort(switches);
    const auto last = std::ranges::stable_partition(switches, [this](NodeId id) { return !isEquality(id); });
    equalities = last.size();
    std::ranges::copy_if(feeding(watched_), std::back_inserter(curves), [this](NodeId id) { return isCurve(id); });
  }

  Nodes changing(std::span<const NodeId> roots) const {
    return graph::reachable(graph_, roots, [this](NodeId id) { return moves(id); }, graph::Bodies::Skip);
  }
  // The nodes whose values, and not just their signs, enter the roots. What an inequality compares is in its gap.
  Nodes feeding(std::span<const NodeId> roots) const {
    return graph::reachable(
        graph_, roots, [this](NodeId id) { return moves(id) && !graph::isInequality(graph_[id].op); },
        graph::Bodies::Skip);
  }
  const Nodes& watched() const { return watched_; }

  Nodes stairs;
  Nodes switches;  // besides those of the stairs
  std::size_t equalities = 0;
  Nodes curves;

 private:
  bool moves(NodeId id) const { return graph_[id].has(graph::OnState); }
  // Whether it can change while every stair is held.
  bool flows(NodeId id) const { return flowing_.contains(id); }
  bool isEquality(NodeId id) const { return graph::isComparison(graph_[id].op) && !graph::isInequality(graph_[id].op); }

  void findComparisons(std::span<const NodeId> roots) {
    Nodes conditions;
    for (NodeId id : changing(roots)) {
      if (graph_[id].op == Op::Select) conditions.push_back(graph_.operand(id, 0));
    }
    for (std::set<NodeId> seen; !conditions.empty();) {
      const NodeId id = conditions.back();
      conditions.pop_back();
      if (!moves(id) || !flows(id) || !seen.insert(id).second) continue;
      const Op op = graph_[id].op;
      if (graph::isComparison(op)) {
        switches.push_back(id);
      } else if (op == Op::And || op == Op::Or || op == Op::Not || op == Op::Select || graph::isIdentity(op)) {
        conditions.insert(conditions.end(), graph_.operands(id).begin(), graph_.operands(id).end());
      }
    }
  }

  bool isCurve(NodeId id) const {
    const Op op = graph_[id].op;
    if (!flows(id) || !graph::givesNumber(op)) return false;
    if (graph::isLoop(op) || op == Op::Pick) return true;
    if (op == Op::At) return flows(graph_.operand(id, 0));
    if (op == Op::Divide) return flows(graph_.operand(id, 1));
    if (op == Op::Power) {
      const double exponent = builder_.known(graph_.operand(id, 1)).value_or(-1);
      return exponent < 0 || exponent > highestPlainPower || exponent != std::floor(exponent);
    }
    const bool isPolynomial = op == Op::Add || op == Op::Subtract || op == Op::Multiply || op == Op::Negate;
    return graph::familyOf(op) == graph::Family::Function && !isPolynomial && !isKink(op);
  }

  const graph::Builder& builder_;
  const graph::Graph& graph_;
  Nodes watched_;
  std::set<NodeId> flowing_;
};

// Each curve where it is in use, and zero while it stands in a branch that is not taken.
Nodes curvesInUse(graph::Builder& builder, const Survey& survey) {
  const graph::Graph& graph = builder.graph();
  const Nodes nodes = survey.feeding(survey.watched());
  std::set<NodeId> holdsCurve(survey.curves.begin(), survey.curves.end());
  for (NodeId id : nodes) {
    if (std::ranges::any_of(graph.operands(id), [&](NodeId operand) { return holdsCurve.contains(operand); }))
      holdsCurve.insert(id);
  }
  const NodeId always = builder.constant(1);
  std::map<NodeId, NodeId> used;
  for (NodeId root : survey.watched()) used[root] = always;
  for (auto user = holdsCurve.rbegin(); user != holdsCurve.rend(); ++user) {
    for (std::size_t i = 0; i < graph[*user].operandCount; ++i) {
      const NodeId operand = graph.operand(*user, i);
      if (!holdsCurve.contains(operand)) continue;
      NodeId when = used.at(*user);
      if (graph[*user].op == Op::Select && i > 0) {
        const NodeId condition = graph.operand(*user, 0);
        when = builder.make(Op::And, {when, i == 1 ? condition : builder.make(Op::Not, {condition})});
      }
      NodeId& known = used.try_emplace(operand, when).first->second;
      if (known != when && known != always) known = when == always ? always : builder.make(Op::Or, {known, when});
    }
  }
  Nodes gated;
  gated.reserve(survey.curves.size());
  for (NodeId curve : survey.curves)
    gated.push_back(builder.make(Op::Select, {used.at(curve), curve, builder.constant(0)}));
  return gated;
}

// Copies formulas into the body, with the states, the switches and the stairs replaced.
class BodyWriter {
 public:
  BodyWriter(graph::Builder& builder, const Survey& survey, std::span<const MovingState> states, std::uint32_t clock)
      : builder_(builder),
        graph_(builder.graph()),
        binder_(builder.newBinder()),
        firstMode_(1 + states.size()),
        gaps_(2 * survey.stairs.size() + survey.switches.size()),
        counts_(survey.stairs.size()),
        moving_(
            graph_, builder, [this](NodeId id) { return graph_[id].has(graph::OnState); },
            [this](NodeId original, NodeId copy) { return inMotion(original, copy); }) {
    stateInputs_[clock] = 0;
    for (std::size_t i = 0; i < states.size(); ++i) stateInputs_[states[i].index] = 1 + i;
    for (std::size_t k = 0; k < survey.stairs.size(); ++k) places_[survey.stairs[k]] = k;
    for (std::size_t i = 0; i < survey.switches.size(); ++i) places_[survey.switches[i]] = 2 * counts_.size() + i;
  }

  graph::Binder binder() const { return binder_; }

  // The body's outputs. `values` are the observed value and the rates.
  Nodes write(Nodes values, const Nodes& curves) {
    for (NodeId& value : values) value = moving_(value);
    for (const auto& [node, place] : places_) moving_(node);
    values.insert(values.end(), gaps_.begin(), gaps_.end());
    values.insert(values.end(), counts_.begin(), counts_.end());
    for (NodeId curve : curves) values.push_back(moving_(curve));
    return values;
  }

 private:
  NodeId input(std::size_t position) { return builder_.bound(binder_, static_cast<std::uint32_t>(position)); }
  NodeId number(double value) { return builder_.constant(value); }
  NodeId make(Op op, NodeId a, NodeId b) { return builder_.make(op, {a, b}); }
  NodeId choose(NodeId condition, NodeId a, NodeId b) { return builder_.make(Op::Select, {condition, a, b}); }
  NodeId unlessFree(NodeId mode, NodeId held, NodeId node) {
    return choose(make(Op::Less, mode, number(0)), node, held);
  }

  NodeId inMotion(NodeId original, NodeId copy) {
    if (graph_[original].op == Op::State) return input(stateInputs_.at(graph_[original].index));
    const auto place = places_.find(original);
    if (place == places_.end()) return copy;
    return isStair(graph_[copy].op) ? heldStair(copy, place->second) : heldSwitch(copy, place->second);
  }

  NodeId heldSwitch(NodeId node, std::size_t index) {
    const NodeId mode = input(firstMode_ + index);
    const Op op = graph_[node].op;
    if (!isKink(op)) {
      gaps_[index] = graph::continuousMargin(builder_, node);
      return unlessFree(mode, mode, node);
    }
    NodeId first = graph_.operand(node, 0);
    NodeId second = op == Op::Abs ? builder_.make(Op::Negate, {first}) : graph_.operand(node, 1);
    gaps_[index] = make(Op::Subtract, first, second);
    if (op != Op::Min) std::swap(first, second);
    // A fault in either operand is the node's fault.
    return unlessFree(mode, choose(builder_.make(Op::Defined, {gaps_[index]}), choose(mode, first, second), node),
                      node);
  }

  // How far `x` is short of the place where the stair rises to `level`: negative once it has.
  NodeId shortOfLevel(NodeId stair, NodeId x, NodeId level) {
    if (graph_[stair].op != Op::Locate)
      return make(Op::Subtract, graph::startOfLevel(builder_, graph_[stair].op, level), x);
    const NodeId table = graph_.operand(stair, 0);
    const NodeId point = make(Op::At, table, make(Op::Subtract, level, number(1)));
    const NodeId inside = make(Op::Subtract, make(Op::Subtract, point, x), number(std::numeric_limits<double>::min()));
    const NodeId pastEnd = make(Op::Greater, level, builder_.make(Op::Length, {table}));
    return choose(make(Op::Less, level, number(1)), number(-1), choose(pastEnd, number(1), inside));
  }

  NodeId heldStair(NodeId node, std::size_t k) {
    const NodeId below = input(firstMode_ + 2 * k);
    const NodeId above = input(firstMode_ + 2 * k + 1);
    const NodeId level = input(firstMode_ + gaps_.size() + k);
    const NodeId x = graph_.operand(node, graph_[node].op == Op::Locate ? 1 : 0);
    gaps_[2 * k] = builder_.make(Op::Negate, {shortOfLevel(node, x, level)});
    gaps_[2 * k + 1] = shortOfLevel(node, x, make(Op::Add, level, number(1)));
    counts_[k] = node;
    const NodeId held = make(Op::Add, level, make(Op::Subtract, above, below));
    return unlessFree(below, choose(builder_.make(Op::Defined, {make(Op::Add, x, level)}), held, node), node);
  }

  graph::Builder& builder_;
  const graph::Graph& graph_;
  graph::Binder binder_;
  std::size_t firstMode_;
  std::map<std::uint32_t, std::size_t> stateInputs_;
  std::map<NodeId, std::size_t> places_;  // among the stairs, or among the switches
  Nodes gaps_;
  Nodes counts_;
  graph::Substitution moving_;
};

Nodes ratesOf(std::span<const MovingState> states) {
  Nodes rates;
  rates.reserve(states.size());
  for (const MovingState& state : states) rates.push_back(state.rate);
  return rates;
}

// Puts first the states that `bounded` read, and gives their number.
std::size_t putBoundedFirst(const graph::Graph& graph, const Survey& survey, const Nodes& bounded,
                            std::vector<MovingState>& states) {
  std::set<std::uint32_t> read;
  for (NodeId id : survey.changing(bounded)) {
    if (graph[id].op == Op::State) read.insert(graph[id].index);
  }
  const auto isRead = [&](const MovingState& state) { return read.contains(state.index); };
  return states.size() - std::ranges::stable_partition(states, isRead).size();
}

}  // namespace

NodeId simulationCall(graph::Builder& builder, graph::ProcedureKind kind, NodeId subject, NodeId until,
                      std::vector<MovingState> states, std::uint32_t clock) {
  const bool awaits = kind == graph::ProcedureKind::TimeWhen;
  const Survey survey(builder, subject, kind != graph::ProcedureKind::Final, ratesOf(states));
  Nodes bounded = survey.curves;
  bounded.insert(bounded.end(), survey.stairs.begin(), survey.stairs.end());
  bounded.insert(bounded.end(), survey.switches.begin(), survey.switches.end());
  if (awaits) bounded.push_back(subject);

  graph::Procedure procedure{kind};
  procedure.layout = {.switches = 2 * survey.stairs.size() + survey.switches.size(),
                      .equalities = survey.equalities,
                      .stairs = survey.stairs.size(),
                      .curves = survey.curves.size(),
                      .boundedStates = putBoundedFirst(builder.graph(), survey, bounded, states)};
  Nodes arguments{until};
  Nodes values{awaits ? graph::continuousMargin(builder, subject) : subject};
  for (const MovingState& state : states) {
    procedure.names.push_back(state.path);
    arguments.push_back(state.start);
    values.push_back(state.rate);
  }
  const Nodes curves = curvesInUse(builder, survey);
  BodyWriter writer(builder, survey, states, clock);
  Nodes outputs = writer.write(std::move(values), curves);
  return builder.call(std::move(procedure), std::move(arguments), writer.binder(), std::move(outputs));
}

}  // namespace camc::calls
