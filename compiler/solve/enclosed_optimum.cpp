#include "compiler/solve/enclosed_optimum.h"

#include <algorithm>
#include <set>
#include <unordered_set>

#include "compiler/solve/enclosure/contractor.h"
#include "compiler/solve/enclosure/encloser.h"

namespace camc::solve {
namespace {

using graph::isRounding;
using graph::NodeId;
using graph::Op;
using intervals::Enclosure;
using intervals::Interval;
using optimize::EnclosedRow;
using optimize::Goal;

// Contraction is repeated while some range shrinks to this share of its width, and no more often than this.
constexpr double usefulShrinking = 0.8;
constexpr int mostContractions = 8;
// Slopes that the switches leave free for the variables of a `highest` or an `integral`.
constexpr std::size_t directionsOfRanges = 3;
// The end of a rounding's step may be moved by its drift, and the inverse rule has moved it outwards by twice that.
constexpr double roundingSlack = 4 * graph::roundingDrift;

std::vector<NodeId> sidesOf(const plan::Block& block) {
  std::vector<NodeId> sides;
  sides.reserve(2 * block.rows.size());
  for (const plan::Row& row : block.rows) sides.insert(sides.end(), {row.left, row.right});
  return sides;
}

graph::NodeTest computedIn(const plan::Plan& plan, const plan::Block& block) {
  return [&steps = plan.routines[block.residuals].steps](NodeId id) { return std::ranges::binary_search(steps, id); };
}

// The roundings that a Contractor can bound, and the inequalities that choose a branch, as far as there is room.
std::vector<NodeId> switchesOf(const plan::Plan& plan, const plan::Block& block) {
  const graph::Graph& graph = plan.graph;
  const std::vector<NodeId> sides = sidesOf(block);
  const std::vector<NodeId> steps = graph::reachable(graph, sides, computedIn(plan, block), graph::Bodies::Skip);
  std::vector<NodeId> switches;
  std::unordered_set<NodeId> unbounded;
  std::vector<NodeId> conditions;
  for (NodeId id : steps) {
    const auto operands = graph.operands(id);
    if (!graph::isArithmetic(graph[id].op) ||
        std::ranges::any_of(operands, [&](NodeId operand) { return unbounded.contains(operand); }))
      unbounded.insert(id);
    if (isRounding(graph[id].op) && !unbounded.contains(id)) switches.push_back(id);
    if (graph[id].op == Op::Select) conditions.push_back(operands[0]);
  }
  for (NodeId id : graph::reachable(
           graph, conditions, [&](NodeId each) { return graph::givesTruth(graph[each].op); }, graph::Bodies::Skip)) {
    if (graph::isInequality(graph[id].op) && std::ranges::binary_search(steps, id)) switches.push_back(id);
  }
  if (switches.empty()) return switches;

  // A switch has a value even where its formula has none, and `defined` could tell the difference.
  const std::vector<NodeId> all =
      graph::reachable(graph, sides, [&](NodeId id) { return graph[id].has(graph::OnUnknown); }, graph::Bodies::Enter);
  if (std::ranges::any_of(all, [&](NodeId id) { return graph[id].op == Op::Defined; })) return {};
  const std::size_t taken = block.unknowns.size() + (block.searchesRange ? directionsOfRanges : 0);
  switches.resize(std::min(switches.size(), intervals::mostDirections - std::min(intervals::mostDirections, taken)));
  return switches;
}

// A row is `left - right`.
void subtract(const Enclosure& left, const Enclosure& right, double tiedShare, EnclosedRow& row) {
  Enclosure& gap = row.value;
  if (left.value.isEmpty() || right.value.isEmpty()) return gap.setNumber(graph::fault);
  gap.value = left.value - right.value;
  gap.centre = left.centre - right.centre;
  gap.mayFault = left.mayFault || right.mayFault || (!left.value.isBounded() && !right.value.isBounded());
  gap.directions = left.directions | right.directions;
  intervals::forEach(gap.directions, [&](std::size_t i) { gap.slopes[i] = left.slope(i) - right.slope(i); });
  row.slack = tiedShare * std::min({left.value.magnitude(), right.value.magnitude(), intervals::largest});
}

class BlockBounds {
 public:
  BlockBounds(const plan::Plan& plan, const plan::Block& block, const std::vector<NodeId>& switches,
              std::span<const graph::Slot> store)
      : graph_(plan.graph),
        block_(block),
        switches_(switches),
        contractor_(graph_, inputs(), sidesOf(block), computedIn(plan, block)),
        encloser_(graph_, inputs(), outputs(), computedIn(plan, block)),
        sides_(2 * (block.rows.size() + switches.size())) {
    auto valueOf = [&](NodeId id) { return store[plan.slots[id]]; };
    contractor_.read(valueOf);
    encloser_.read(valueOf);
  }

  bool contract(std::span<Interval> box, const Goal& goal, double& work) {
    contractor_.start(box);
    bool possible = true;
    for (int round = 0; round < mostContractions; ++round) {
      before_.assign(box.begin(), box.end());
      contractor_.forward();
      possible = demand(goal) && contractor_.backward(box);
      auto isMuchTheSame = [](Interval now, Interval then) { return !(now.width() < usefulShrinking * then.width()); };
      if (!possible || std::ranges::equal(box, before_, isMuchTheSame)) break;
    }
    work += contractor_.work();
    return possible;
  }

  void enclose(std::span<const Interval> box, const Goal& goal, std::span<EnclosedRow> rows, double& work) {
    work += encloser_.enclose(box, sides_);
    for (std::size_t i = 0; i < rows.size(); ++i) subtract(sides_[2 * i], sides_[2 * i + 1], tiedShareOf(i), rows[i]);
    // A switch in a branch that is not taken need have no value. It is then arbitrary, and so are those that use it.
    const bool switchesMayFault = std::ranges::any_of(rows.subspan(block_.rows.size()),
                                                      [](const EnclosedRow& row) { return row.value.mayFault; });
    for (std::size_t i = 0; i < rows.size(); ++i) {
      EnclosedRow& row = rows[i];
      const bool isSwitch = i >= block_.rows.size();
      if (i == 0) {
        row.allowed = {-intervals::infinity, goal.cutoff};
      } else if (isSwitch && !switchesMayFault) {
        const std::size_t index = i - block_.rows.size();
        tie(switches_[index], box[block_.unknowns.size() + index], row);
      } else if (!isSwitch && goal.keptRows[i]) {
        row.allowed = {i <= block_.equalities ? 0 : -intervals::infinity, 0};
      } else {
        row.value.setConstant({}, isSwitch);
        row.allowed = Interval::entire();
      }
    }
  }

 private:
  std::vector<NodeId> inputs() const {
    std::vector<NodeId> nodes = block_.unknowns;
    nodes.insert(nodes.end(), switches_.begin(), switches_.end());
    return nodes;
  }

  // The two sides of each row. Those of a rounding are its operand and its result.
  std::vector<NodeId> outputs() const {
    std::vector<NodeId> nodes = sidesOf(block_);
    for (NodeId id : switches_) {
      const Op op = graph_[id].op;
      const std::size_t first = graph::smallerSide(op);
      nodes.insert(nodes.end(), {graph_.operand(id, first), isRounding(op) ? id : graph_.operand(id, 1 - first)});
    }
    return nodes;
  }

  // The row of a `where` is a little stricter than the `where`, and the proof must cover the difference.
  double tiedShareOf(std::size_t row) const {
    const bool isGuard = row < block_.rows.size() && block_.rows[row].guard != model::none;
    return isGuard ? 2 * plan::guardClearance : enclosure::tiedShare;
  }

  bool demand(const Goal& goal) {
    if (!contractor_.demand(0, {-intervals::infinity, goal.cutoff})) return false;
    for (std::size_t i = 1; i < block_.rows.size(); ++i) {
      if (!goal.keptRows[i]) continue;
      Interval left = contractor_.value(2 * i);
      Interval right = contractor_.value(2 * i + 1);
      if (left.isEmpty() || right.isEmpty()) return false;
      intervals::keepInOrder(left, right, tiedShareOf(i));
      if (i <= block_.equalities && !left.isEmpty()) intervals::keepInOrder(right, left, tiedShareOf(i));
      if (!contractor_.demand(2 * i, left) || !contractor_.demand(2 * i + 1, right)) return false;
    }
    return true;
  }

  // Says what the switch's `range` allows of its row.
  void tie(NodeId id, Interval range, EnclosedRow& row) const {
    const graph::OpDefinition& definition = graph::definitionOf(graph_[id].op);
    row.allowed = Interval::entire();
    if (isRounding(definition.op)) {
      Interval unused;
      definition.inverse({}, row.allowed, unused);
      row.slack = roundingSlack * (1 + range.magnitude());
    } else if (range.isPoint()) {
      (range.isZero() ? row.allowed.low : row.allowed.high) = 0;
    } else {
      // Nothing is excluded, but a move either way may throw the switch.
      row.allowed = row.value.value;
      row.value.mayFault = !row.allowed.isBounded();
    }
  }

  const graph::Graph& graph_;
  const plan::Block& block_;
  std::vector<NodeId> switches_;
  enclosure::Contractor contractor_;
  enclosure::Encloser encloser_;
  std::vector<Enclosure> sides_;
  intervals::Box before_;
};

}  // namespace

std::unique_ptr<optimize::EnclosedProblem> encloseOptimum(const plan::Plan& plan, const plan::Block& block,
                                                          std::span<const graph::Slot> store) {
  if (!enclosure::canEnclose(plan.graph, plan.routines[block.residuals].steps)) return nullptr;
  const std::vector<NodeId> switches = switchesOf(plan, block);
  const auto bounds = std::make_shared<BlockBounds>(plan, block, switches, store);
  return std::make_unique<optimize::EnclosedProblem>(
      optimize::EnclosedProblem{switches.size(), std::bind_front(&BlockBounds::contract, bounds),
                                std::bind_front(&BlockBounds::enclose, bounds)});
}

std::vector<std::size_t> roundedUnknowns(const plan::Plan& plan, const plan::Block& block) {
  const graph::Graph& graph = plan.graph;
  // Each node with whether a rounding stands between it and a row. A rounding inside a Call or a `where` is left out:
  // it wraps an angle or tests an input, and does not make a value go in steps.
  std::set<std::pair<NodeId, bool>> seen;
  std::vector<std::pair<NodeId, bool>> open;
  auto visit = [&](std::span<const NodeId> nodes, bool isRounded) {
    for (NodeId id : nodes) {
      if (graph[id].has(graph::OnUnknown) && seen.emplace(id, isRounded).second) open.emplace_back(id, isRounded);
    }
  };
  for (const plan::Row& row : block.rows) {
    if (row.guard == model::none) visit(std::array{row.left, row.right}, false);
  }
  while (!open.empty()) {
    const auto [id, isRounded] = open.back();
    open.pop_back();
    const Op op = graph[id].op;
    visit(graph.operands(id).subspan(op == Op::Ensure ? 1 : 0), isRounded || isRounding(op));
    if (graph::isLoop(op)) visit(graph.body(id).outputs, isRounded);
  }
  std::vector<std::size_t> rounded;
  for (std::size_t j = 0; j < block.unknowns.size(); ++j) {
    if (seen.contains({block.unknowns[j], true})) rounded.push_back(j);
  }
  return rounded;
}

}  // namespace camc::solve
