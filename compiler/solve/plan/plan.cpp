#include "compiler/solve/plan/plan.h"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "compiler/model/faults.h"
#include "compiler/model/graph/conditions.h"
#include "compiler/model/graph/substitution.h"
#include "compiler/solve/plan/decision_planner.h"
#include "compiler/solve/plan/expansion.h"
#include "compiler/solve/plan/held_unknowns.h"
#include "compiler/solve/plan/objective_shape.h"
#include "compiler/solve/plan/sieve_planner.h"
#include "compiler/solve/plan/sparsity.h"
#include "compiler/solve/plan/staging.h"

namespace camc::plan {
namespace {

using graph::noNode;
using graph::Op;

constexpr Level parameterLevel = 1;
constexpr Level firstBlockLevel = 2;
// Keeps `balancedRowOf` quick on a very long sum.
constexpr int mostTermsMoved = 24;

std::vector<Level> levelsOf(const model::Model& model, const Request& request, const std::vector<Group>& groups) {
  std::vector<Level> levels(model.variables.size() + request.scaled.size(), parameterLevel);
  Level level = firstBlockLevel;
  for (const Group& group : groups) {
    for (std::uint32_t unknown : group.unknowns) levels[unknown] = level;
    for (std::uint32_t choice : group.choices) levels[model.choices[choice].variable] = level;
    ++level;
  }
  for (std::size_t i = 0; i < model.variables.size(); ++i) {
    if (model.variables[i].kind == model::VariableKind::Probe) levels[i] = level;
  }
  return levels;
}

class Planner {
 public:
  Planner(const model::Model& model, const Request& request, const std::vector<Group>& groups, Plan& plan)
      : model_(model),
        request_(request),
        groups_(groups),
        plan_(plan),
        builder_(plan.graph, graph::Style::Simplified),
        lower_(
            model.graph, builder_, [](NodeId) { return true; },
            [this](NodeId original, NodeId copy) { return scaled(original, copy); }),
        staging_(plan, levelsOf(model, request, groups), firstBlockLevel + static_cast<Level>(groups.size()) + 1) {
    plan.graph.procedures = model.graph.procedures;
    plan.graph.data = model.graph.data;
    plan.graph.binderCount = model.graph.binderCount;
    for (std::size_t i = 0; i < request.scaled.size(); ++i)
      addScale(request.scaled[i], static_cast<std::uint32_t>(model.variables.size() + i));
  }

  void run() {
    auto levelOf = [this](const Group& group) { return firstBlockLevel + static_cast<Level>(&group - groups_.data()); };
    for (const Group& group : groups_) {
      if (group.choices.empty()) addBlock(group, levelOf(group));
    }
    for (const Group& group : groups_) {
      if (group.choices.empty()) continue;
      plan_.decisions.push_back(planDecision(model_, group, levelOf(group), builder_, lower_, staging_));
      plan_.decisions.back().firstBlock = levelOf(group) - firstBlockLevel - (plan_.decisions.size() - 1);
      plan_.decisions.back().sieve = planSieve(plan_, plan_.decisions.back(), levelOf(group), staging_);
    }
    addOutputs();
    if (request_.rows) addRowStatus();
    std::vector<RoutineId> stages = staging_.addStages();
    plan_.fixed = stages.front();
    plan_.parameters = stages[parameterLevel];
    auto block = plan_.blocks.begin();
    auto decision = plan_.decisions.begin();
    for (const Group& group : groups_)
      (group.choices.empty() ? block++->after : decision++->after) = stages[levelOf(group)];
    plan_.probes = stages.back();
    for (std::size_t i = 0; i < request_.scaled.size(); ++i) plan_.store[model_.variables.size() + i].number = 1;
  }

 private:
  // For a state, only the start is scaled, since its name also stands for its value at every later time.
  void addScale(model::DefinitionId id, std::uint32_t parameter) {
    const graph::Graph& graph = model_.graph;
    bool state = false;
    for (NodeId node : model_.definitions[id].quantity->nodes) {
      state = graph[node].op == Op::Named && graph[graph.operand(node, 0)].op == Op::State;
      if (state) startScales_.emplace(graph.operand(graph.operand(node, 0), 0), parameter);
    }
    if (!state) scales_.emplace(id, parameter);
  }

  NodeId scaled(NodeId original, NodeId copy) {
    bool named = model_.graph[original].op == Op::Named;
    const auto& scales = named ? scales_ : startScales_;
    auto scale = scales.find(named ? model_.graph[original].index : original);
    return scale == scales.end() ? copy
                                 : builder_.make(Op::Multiply, {copy, builder_.variable(Op::Parameter, scale->second)});
  }

  Row rowOf(NodeId left, NodeId right) {
    NodeId gap = builder_.make(Op::Subtract, {left, right});
    NodeId scale = builder_.make(Op::Max, {graph::largestTerm(builder_, left), graph::largestTerm(builder_, right)});
    return {left, right, scale, graph::statedError(builder_, gap), gap};
  }

  void gatherTerms(NodeId value, NodeId& added, NodeId& subtracted, int& budget) {
    NodeId id = plan_.graph.skipIdentities(value);
    Op op = builder_[id].op;
    if (--budget > 0 && op == Op::Negate) return gatherTerms(plan_.graph.operand(id, 0), subtracted, added, budget);
    if (budget > 0 && (op == Op::Add || op == Op::Subtract)) {
      gatherTerms(plan_.graph.operand(id, 0), added, subtracted, budget);
      return gatherTerms(plan_.graph.operand(id, 1), op == Op::Add ? added : subtracted,
                         op == Op::Add ? subtracted : added, budget);
    }
    added = builder_.make(Op::Add, {added, value});
  }

  // Rewrites `a - b == 0` as `a == b`. The search for several unknowns uses the ratio of the two sides, which says
  // nothing if one side is zero.
  Row balancedRowOf(NodeId left, NodeId right) {
    if (builder_.known(left) != 0.0 && builder_.known(right) != 0.0) return rowOf(left, right);
    NodeId added = builder_.constant(0);
    NodeId subtracted = added;
    int budget = mostTermsMoved;
    gatherTerms(left, added, subtracted, budget);
    gatherTerms(right, subtracted, added, budget);
    return rowOf(added, subtracted);
  }

  // Such a value can be exactly on a limit, as 17 teeth are on `teeth >= 17`, and has no way to be just inside it.
  bool movesInSteps(NodeId value) const {
    auto isSmooth = [this](NodeId id) {
      return builder_[id].has(graph::OnUnknown) && !graph::isRounding(builder_[id].op);
    };
    return std::ranges::none_of(graph::reachable(plan_.graph, std::array{value}, isSmooth, graph::Bodies::Skip),
                                [this](NodeId id) { return builder_[id].op == Op::Unknown; });
  }

  void addConstraint(Block& block, NodeId condition, std::uint32_t check, std::uint32_t guard) {
    Op op = builder_[condition].op;
    Row row;
    if (graph::isInequality(op) || op == Op::Equal) {
      std::size_t smaller = graph::smallerSide(op);
      NodeId left = plan_.graph.operand(condition, smaller);
      if (guard != model::none && op != Op::Equal && (graph::isStrictInequality(op) || !movesInSteps(condition))) {
        left = builder_.make(
            Op::Add,
            {left, builder_.make(Op::Multiply, {builder_.make(Op::Abs, {left}), builder_.constant(guardClearance)})});
      }
      row = balancedRowOf(left, plan_.graph.operand(condition, 1 - smaller));
    } else {
      row = rowOf(graph::signedMargin(builder_, condition), builder_.constant(0));
      row.scale = builder_.constant(1);
    }
    row.check = check;
    row.guard = guard;
    block.rows.insert(
        op == Op::Equal ? block.rows.begin() + 1 + static_cast<std::ptrdiff_t>(block.equalities++) : block.rows.end(),
        row);
  }

  // Flattens `max(a, max(b, c))` to a, b and c, leaving out infinite constants. Gives just `id` if they are too many.
  std::vector<NodeId> contenders(NodeId id, Op op) const {
    const std::size_t most = expansion_ ? 100'000 : 32;
    std::vector<NodeId> found;
    for (std::vector<NodeId> open{id}; !open.empty();) {
      NodeId next = open.back();
      open.pop_back();
      if (builder_[next].op == op) {
        open.insert(open.end(), {plan_.graph.operand(next, 1), plan_.graph.operand(next, 0)});
      } else if (builder_.known(next) != (op == Op::Max ? -HUGE_VAL : HUGE_VAL)) {
        found.push_back(next);
      }
      if (found.size() + open.size() > most) return {id};
    }
    return found.empty() ? std::vector{id} : found;
  }

  // An optimum tends to lie on the kink of `max(a, b) <= c`, where it has no slope. `a <= c` and `b <= c` are smooth.
  std::vector<NodeId> smoothParts(NodeId condition) {
    Op op = builder_[condition].op;
    if (!graph::isInequality(op)) return {condition};
    bool greater = graph::smallerSide(op) == 1;
    const std::vector<NodeId> lefts = contenders(plan_.graph.operand(condition, 0), greater ? Op::Min : Op::Max);
    const std::vector<NodeId> rights = contenders(plan_.graph.operand(condition, 1), greater ? Op::Max : Op::Min);
    constexpr std::size_t mostPairs = 100'000;
    if (lefts.size() * rights.size() > mostPairs) return {condition};
    std::vector<NodeId> parts;
    std::unordered_set<NodeId> seen;
    for (NodeId left : lefts) {
      for (NodeId right : rights) {
        NodeId part = builder_.make(op, {left, right});
        if (builder_.known(part) != 1 && seen.insert(part).second) parts.push_back(part);
      }
    }
    return parts;
  }

  graph::NodeTest isAt(Level level) {
    return [this, level](NodeId id) { return staging_.levelOf(id) == level; };
  }

  // For the rows of the block that is being added.
  NodeId lowerForSearch(NodeId node) { return expansion_ ? (*expansion_)(lower_(node)) : lower_(node); }

  void addObjective(Block& block, Level level) {
    NodeId value = lowerForSearch(model_.objective->value);
    if (model_.objective->maximize) value = builder_.make(Op::Negate, {value});
    block.rows.insert(block.rows.begin(), rowOf(value, builder_.constant(0)));
    block.parts = partsOf(builder_, value, isAt(level), block.isLarge());
    auto constrain = [&](NodeId condition, std::uint32_t check, std::uint32_t guard) {
      for (NodeId part : graph::conjuncts(plan_.graph, lowerForSearch(condition))) {
        if (staging_.levelOf(part) != level) continue;
        for (NodeId smooth : smoothParts(part)) addConstraint(block, smooth, check, guard);
      }
    };
    for (std::uint32_t i = 0; i < model_.checks.size(); ++i) {
      for (NodeId condition : model_.checks[i].conditions) constrain(condition, i, model::none);
    }
    for (std::uint32_t i = 0; i < model_.guards.size(); ++i) constrain(model_.guards[i].condition, model::none, i);
  }

  Limits limitsOf(const model::Variable& unknown, Level level) {
    auto tightest = [&](const std::vector<NodeId>& ends, Op op, double endless) {
      NodeId limit = builder_.constant(endless);
      for (NodeId end : ends) {
        if (staging_.levelOf(lower_(end)) < level) limit = builder_.make(op, {limit, lower_(end)});
      }
      staging_.keep(limit);
      return limit;
    };
    Limits limits{tightest(unknown.lows, Op::Max, -HUGE_VAL), tightest(unknown.highs, Op::Min, HUGE_VAL)};
    if (unknown.near != noNode && staging_.levelOf(lower_(unknown.near)) < level)
      staging_.keep(limits.near = lower_(unknown.near));
    return limits;
  }

  void addSlopes(Block& block, Level level) {
    std::vector<NodeId> gaps;
    gaps.reserve(block.rows.size());
    for (const Row& row : block.rows) gaps.push_back(row.gap);
    block.slopes = slopesOf(builder_, gaps, block.unknowns, isAt(level));
  }

  RoutineId addRoutineOf(std::span<const Slope> slopes, Level level) {
    std::vector<NodeId> nodes(slopes.size());
    std::ranges::transform(slopes, nodes.begin(), &Slope::node);
    return staging_.addRoutine(nodes, level);
  }

  void addStructure(Block& block, Level level) {
    if (!block.parts.empty()) {
      std::vector<NodeId> values(block.parts.size());
      std::ranges::transform(block.parts, values.begin(), &Part::value);
      block.partSlopes = slopesOf(builder_, values, block.unknowns, isAt(level));
      block.partValues = staging_.addRoutine(values, level);
      block.partJacobian = addRoutineOf(block.partSlopes, level);
    }
    if (!block.isLarge()) return;
    // The parts stand in for the objective, and their rows are numbered after the block's.
    std::vector<Slope> curved = block.slopes;
    if (!block.parts.empty()) std::erase_if(curved, [](const Slope& slope) { return slope.row == 0; });
    for (const Slope& slope : block.partSlopes)
      curved.push_back({block.rows.size() + slope.row, slope.column, slope.node});
    block.couplings = couplingsOf(plan_.graph, curved, block.unknowns, isAt(level));
  }

  bool searchesRange(NodeId value, Level level) {
    const graph::Graph& graph = plan_.graph;
    auto isCostly = [&](NodeId id) { return graph[id].has(graph::Costly) && staging_.levelOf(id) == level; };
    return std::ranges::any_of(
        graph::reachable(graph, std::array{value}, isCostly, graph::Bodies::Enter),
        [&](NodeId id) { return graph[id].op == Op::Call && graph.procedures[graph[id].index]->searchesRange(); });
  }

  void addBlock(const Group& group, Level level) {
    Block block{.group = group, .equalities = group.equations.size()};
    for (std::uint32_t unknown : group.unknowns) {
      block.unknowns.push_back(lower_(model_.variables[unknown].node));
      block.limits.push_back(limitsOf(model_.variables[unknown], level));
    }
    expansion_.reset();
    if (block.isLarge()) expansion_.emplace(builder_, isAt(level));
    for (std::uint32_t equation : group.equations) {
      NodeId left = lowerForSearch(model_.equations[equation].left);
      NodeId right = lowerForSearch(model_.equations[equation].right);
      block.rows.push_back(group.unknowns.size() > 1 ? balancedRowOf(left, right) : rowOf(left, right));
      block.rows.back().equation = equation;
    }
    if (group.optimizes) addObjective(block, level);
    block.differentiated = group.optimizes || group.unknowns.size() > 1 || request_.rows || !request_.scaled.empty();
    if (block.differentiated) addSlopes(block, level);
    for (const model::Guard& guard : model_.guards) {
      if (staging_.levelOf(lower_(guard.condition)) == level)
        staging_.keep(block.guards.emplace_back(lower_(guard.condition)));
    }
    std::vector<NodeId> outputs;
    for (const Row& row : block.rows) outputs.insert(outputs.end(), {row.left, row.right, row.scale, row.noise});
    // Searches over a range are proved only at the solution, which is when the kept nodes are computed.
    std::vector<NodeId> judged = block.guards;
    for (NodeId side : outputs) {
      if (!builder_[side].has(graph::Costly) || !searchesRange(side, level)) continue;
      staging_.keep(judged.emplace_back(side));
      block.searchesRange = true;
    }
    if (!model_.choices.empty()) block.judge = staging_.addRoutine(judged, level);
    block.residuals = staging_.addRoutine(outputs, level);
    block.jacobian = addRoutineOf(block.slopes, level);
    if (group.optimizes) addStructure(block, level);
    plan_.blocks.push_back(std::move(block));
  }

  void addOutputs() {
    auto publish = [this](NodeId node) {
      staging_.keep(plan_.lowered[node] = lower_(node));
      return lower_(node);
    };
    for (NodeId output : request_.outputs) plan_.outputs.push_back(publish(output));
    for (const model::Variable& variable : model_.variables) {
      if (variable.kind == model::VariableKind::Parameter) plan_.parameterNodes.push_back(lower_(variable.node));
    }
    if (request_.rows) return;
    const graph::Graph& graph = model_.graph;
    bool showsErrors = false;
    for (NodeId id : graph::reachable(
             graph, request_.outputs, [&](NodeId node) { return graph[node].has(graph::Costly); },
             graph::Bodies::Skip)) {
      if (graph[id].op != Op::Call) continue;
      publish(id);
      const graph::Procedure& procedure = *graph.procedures[graph[id].index];
      showsErrors = showsErrors || procedure.samplesBody() || procedure.onMesh;
    }
    for (NodeId output : showsErrors ? request_.outputs : std::vector<NodeId>()) {
      if (!graph[output].has(graph::Costly) || graph[output].op != Op::Named) continue;
      staging_.keep(plan_.errors[output] = graph::statedError(builder_, lower_(output), graph::Errors::Shown));
    }
  }

  void addRowStatus() {
    NodeId sound = builder_.constant(1);
    auto demand = [&](NodeId condition) { sound = builder_.make(Op::And, {sound, condition}); };
    for (NodeId output : plan_.outputs) demand(builder_.make(Op::Defined, {output}));
    for (NodeId needed : model::neededNodes(model_)) {
      const graph::Node& node = model_.graph[needed];
      // A probability that no column or check needs is not worth drawing for every row.
      if (node.op == Op::Named && !node.has(graph::Costly)) demand(builder_.make(Op::Defined, {lower_(needed)}));
    }
    for (const model::Guard& guard : model_.guards) {
      NodeId condition = lower_(guard.condition);
      demand(builder_.make(Op::Or, {builder_.make(Op::Not, {builder_.make(Op::Defined, {condition})}), condition}));
    }
    NodeId passed = builder_.constant(1);
    for (const model::Check& check : model_.checks) {
      if (check.verdict != noNode) passed = builder_.make(Op::Multiply, {passed, lower_(check.verdict)});
    }
    staging_.keep(plan_.rowStatus = builder_.make(Op::Ensure, {sound, passed}));
  }

  const model::Model& model_;
  const Request& request_;
  const std::vector<Group>& groups_;
  Plan& plan_;
  graph::Builder builder_;
  graph::Substitution lower_;
  Staging staging_;
  std::optional<Expansion> expansion_;  // while a large block is added
  std::unordered_map<model::DefinitionId, std::uint32_t> scales_;
  std::unordered_map<NodeId, std::uint32_t> startScales_;
};

}  // namespace

std::optional<Plan> makePlan(const model::Model& model, const Request& request, Diagnostics& diagnostics) {
  std::optional<std::vector<Group>> groups = orderEquations(model, diagnostics);
  if (!groups) return std::nullopt;
  warnOfHeldUnknowns(model, *groups, diagnostics);
  if (request.choicesGiven) std::erase_if(*groups, [](const Group& group) { return !group.choices.empty(); });
  std::optional<Plan> plan(std::in_place);
  try {
    Planner(model, request, *groups, *plan).run();
  } catch (const graph::GraphTooLarge&) {
    diagnostics.push_back(model::tooLarge(model.variables.empty() ? Span() : model.variables.front().span));
    return std::nullopt;
  }
  return plan;
}

}  // namespace camc::plan
