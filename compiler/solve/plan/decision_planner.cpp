#include "compiler/solve/plan/decision_planner.h"

#include <algorithm>

#include "compiler/model/faults.h"
#include "compiler/model/graph/conditions.h"
#include "compiler/model/graph/traversal.h"

namespace camc::plan {
namespace {

using graph::Op;

class DecisionPlanner {
 public:
  DecisionPlanner(const model::Model& model, const Group& group, Level level, graph::Builder& builder,
                  graph::Substitution& lower, Staging& staging)
      : model_(model), level_(level), builder_(builder), lower_(lower), staging_(staging), decision_{group} {
    decision_.steps.resize(group.dependentGroups + 1);
  }

  Decision plan() {
    for (std::uint32_t index : decision_.group.choices) addChoice(model_.choices[index]);
    for (std::uint32_t index : decision_.group.guards) addGuard(index);
    addNeededValues();
    for (std::uint32_t index : decision_.group.checks) addCheck(index);
    addScore();
    for (auto step = static_cast<Level>(decision_.steps.size()); step-- > 0;)
      decision_.steps[step].routine = staging_.addStage(level_ + step);
    return std::move(decision_);
  }

 private:
  NodeId kept(NodeId node) {
    staging_.keep(node);
    return node;
  }

  // What a fixed choice decides is known before the first step. Null for what a later level decides.
  Decision::Step* stepOf(NodeId node) {
    const std::size_t step = std::max(staging_.levelOf(node), level_) - level_;
    return step < decision_.steps.size() ? &decision_.steps[step] : nullptr;
  }

  void add(Demand demand) {
    Decision::Step* step = stepOf(demand.holds);
    if (step == nullptr || builder_.known(demand.holds) == 1) return;
    kept(demand.holds);
    for (const Demand::Sides& sides : demand.comparisons) {
      kept(sides.left);
      kept(sides.right);
    }
    step->demands.push_back(std::move(demand));
  }

  void addChoice(const model::Choice& choice) {
    decision_.positions.push_back(kept(lower_(model_.variables[choice.variable].node)));
    decision_.values.push_back(choice.value != graph::noNode ? kept(lower_(choice.value)) : graph::noNode);
    decision_.counts.push_back(choice.fixed ? 1 : choice.count);
  }

  bool mayLackInput(NodeId node) const {
    const graph::Graph& graph = model_.graph;
    return std::ranges::any_of(
        graph::reachable(
            graph, std::array{node}, [](NodeId) { return true; }, graph::Bodies::Enter),
        [&](NodeId id) { return graph[id].op == Op::Ensure && !model_.requirements[graph[id].index].unset.empty(); });
  }

  // A `where` that has no value rules the combination out, unless that may be for want of an input.
  void addGuard(std::uint32_t index) {
    const NodeId condition = lower_(model_.guards[index].condition);
    const NodeId undecided = builder_.make(Op::Not, {builder_.make(Op::Defined, {condition})});
    const bool isExcused = mayLackInput(model_.guards[index].condition);
    add({Demand::Kind::Guard, index, isExcused ? builder_.make(Op::Or, {undecided, condition}) : condition});
  }

  void addNeededValues() {
    std::vector<NodeId> needed = model::neededNodes(model_);
    for (std::uint32_t index : decision_.group.choices) {
      const std::optional<model::Quantity>& quantity = model_.definitions[model_.choices[index].definition].quantity;
      if (quantity) needed.insert(needed.end(), quantity->nodes.begin(), quantity->nodes.end());
    }
    std::set<NodeId> seen;
    for (NodeId id : needed) {
      // A probability that no check needs is not worth drawing for every combination.
      const graph::Node& node = model_.graph[id];
      if (node.op != Op::Named || node.has(graph::Costly) || staging_.levelOf(lower_(id)) < level_) continue;
      if (seen.insert(lower_(id)).second) add({Demand::Kind::Value, id, builder_.make(Op::Defined, {lower_(id)})});
    }
  }

  void addCheck(std::uint32_t index) {
    const model::Check& check = model_.checks[index];
    Demand demand{Demand::Kind::Check, index, lower_(check.verdict)};
    for (const model::Comparison& comparison : check.comparisons) {
      auto side = [&](std::size_t i) { return lower_(model_.graph.operand(comparison.node, i)); };
      const Demand::Sides sides{side(0), side(1), model_.graph[comparison.node].op, comparison.unit};
      const Level latest = std::max(staging_.levelOf(sides.left), staging_.levelOf(sides.right));
      if (latest <= std::max(staging_.levelOf(demand.holds), level_)) demand.comparisons.push_back(sides);
    }
    add(std::move(demand));
  }

  void addScore() {
    NodeId score = decision_.group.optimizes ? lower_(model_.objective->value) : builder_.constant(0);
    if (stepOf(score) == nullptr) score = builder_.constant(0);
    if (decision_.group.optimizes)
      add({Demand::Kind::Value, model_.objective->value, builder_.make(Op::Defined, {score})});
    decision_.scoreScale = kept(graph::largestTerm(builder_, score));
    if (decision_.group.optimizes && model_.objective->maximize) score = builder_.make(Op::Negate, {score});
    decision_.score = kept(score);
    stepOf(score)->givesScore = true;
  }

  const model::Model& model_;
  Level level_;
  graph::Builder& builder_;
  graph::Substitution& lower_;
  Staging& staging_;
  Decision decision_;
};

}  // namespace

Decision planDecision(const model::Model& model, const Group& group, Level level, graph::Builder& builder,
                      graph::Substitution& lower, Staging& staging) {
  return DecisionPlanner(model, group, level, builder, lower, staging).plan();
}

}  // namespace camc::plan
