#include "compiler/solve/plan/choice_groups.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace camc::plan {

using graph::NodeId;
using graph::Op;

ChoiceTracer::ChoiceTracer(const model::Model& model, std::span<const Group> groups)
    : model_(model),
      groupOfVariable_(model.variables.size()),
      choiceOfVariable_(model.variables.size(), model::none),
      nodeVisits_(model.graph.size()),
      definitionVisits_(model.definitions.size()) {
  for (const Group& group : groups) {
    for (std::uint32_t unknown : group.unknowns) {
      groupOfVariable_[unknown] = &group;
      unknownsByPath_.emplace(model.variables[unknown].path, unknown);
    }
  }
  for (std::uint32_t i = 0; i < model.choices.size(); ++i) {
    choiceOfVariable_[model.choices[i].variable] = i;
    if (model.choices[i].fixed) fixedChoices_.emplace(model.choices[i].definition, i);
  }
}

// A choice that is fixed in this model has left no trace in the graph, only in the names that formulas use.
void ChoiceTracer::follow(const model::Formula& formula) {
  if (fixedChoices_.empty()) return;
  for (const model::Reference& reference : formula.references) {
    if (reference.definition != model::none) pendingDefinitions_.push_back(reference.definition);
  }
}

void ChoiceTracer::follow(const Group& group) {
  if (!groupsSeen_.insert(&group).second) return;
  auto add = [this](std::span<const NodeId> nodes) {
    pendingNodes_.insert(pendingNodes_.end(), nodes.begin(), nodes.end());
  };
  for (std::uint32_t index : group.unknowns) {
    const model::Variable& unknown = model_.variables[index];
    add(unknown.lows);
    add(unknown.highs);
    if (unknown.near != graph::noNode) pendingNodes_.push_back(unknown.near);
  }
  for (std::uint32_t index : group.equations) {
    add(std::array{model_.equations[index].left, model_.equations[index].right});
    follow(model_.equations[index].formula);
  }
  if (!group.optimizes) return;
  pendingNodes_.push_back(model_.objective->value);
  follow(model_.objective->formula);
  for (std::uint32_t check : group.checks) {
    add(model_.checks[check].conditions);
    follow(model_.checks[check].formula);
  }
  for (std::uint32_t guard : group.guards) pendingNodes_.push_back(model_.guards[guard].condition);
}

void ChoiceTracer::followNode(NodeId id) {
  const graph::Graph& graph = model_.graph;
  const graph::Node& node = graph[id];
  const bool mayLead = !fixedChoices_.empty() || node.has(graph::OnUnknown | graph::OnParameter);
  if (!mayLead || std::exchange(nodeVisits_[id], visit_) == visit_) return;
  if (node.op == Op::Named && !fixedChoices_.empty()) pendingDefinitions_.push_back(node.index);
  if (node.op == Op::Parameter && node.index != model::none && choiceOfVariable_[node.index] != model::none)
    found_.push_back(choiceOfVariable_[node.index]);
  if (node.op == Op::Unknown && groupOfVariable_[node.index] != nullptr) follow(*groupOfVariable_[node.index]);
  pendingNodes_.insert(pendingNodes_.end(), graph.operands(id).begin(), graph.operands(id).end());
  if (node.body != graph::noBody && !fixedChoices_.empty())
    pendingNodes_.insert(pendingNodes_.end(), graph.body(id).outputs.begin(), graph.body(id).outputs.end());
}

void ChoiceTracer::followDefinition(model::DefinitionId id) {
  if (std::exchange(definitionVisits_[id], visit_) == visit_) return;
  const model::Definition& definition = model_.definitions[id];
  if (auto fixed = fixedChoices_.find(id); fixed != fixedChoices_.end()) found_.push_back(fixed->second);
  if (auto unknown = unknownsByPath_.find(definition.path); unknown != unknownsByPath_.end())
    follow(*groupOfVariable_[unknown->second]);
  follow(definition.formula);
}

std::vector<std::uint32_t> ChoiceTracer::behind(std::vector<NodeId> nodes, const model::Formula& formula) {
  ++visit_;
  groupsSeen_.clear();
  pendingNodes_ = std::move(nodes);
  follow(formula);
  auto take = [](auto& pending) {
    const auto last = pending.back();
    pending.pop_back();
    return last;
  };
  while (!pendingNodes_.empty() || !pendingDefinitions_.empty()) {
    if (pendingNodes_.empty()) {
      followDefinition(take(pendingDefinitions_));
    } else {
      followNode(take(pendingNodes_));
    }
  }
  std::ranges::sort(found_);
  found_.erase(std::unique(found_.begin(), found_.end()), found_.end());
  return std::exchange(found_, {});
}

std::vector<std::uint32_t> ChoiceTracer::behindObjective() {
  return behind({model_.objective->value}, model_.objective->formula);
}

namespace {

class ChoiceGrouper {
 public:
  ChoiceGrouper(const model::Model& model, std::vector<Group> groups, Diagnostics& diagnostics)
      : model_(model),
        groups_(std::move(groups)),
        tracer_(model, groups_),
        diagnostics_(diagnostics),
        leaders_(model.choices.size()) {
    std::iota(leaders_.begin(), leaders_.end(), 0);
  }

  std::optional<std::vector<Group>> arrange() {
    std::vector<std::uint32_t> ofChecks, ofGuards, ofGroups;
    for (const model::Check& check : model_.checks) {
      const std::vector<std::uint32_t> choices = tracer_.behindCheck(check);
      if (choices.size() > 1 && !model_.objective && check.verdict != graph::noNode)
        return refuseShared(check, choices);
      ofChecks.push_back(check.verdict != graph::noNode ? join(choices) : model::none);
    }
    for (const model::Guard& guard : model_.guards) ofGuards.push_back(join(tracer_.behind({guard.condition})));
    for (const Group& group : groups_)
      ofGroups.push_back(join(tracer_.behind({model_.variables[group.unknowns.front()].node})));
    for (const model::Choice& choice : model_.choices) {
      if (choice.value != graph::noNode) join(tracer_.behind({choice.value}));
    }
    const std::uint32_t ofObjective = model_.objective ? join(tracer_.behindObjective()) : model::none;

    std::vector<Group> arranged;
    for (std::uint32_t index : membersOf(model::none, ofGroups)) arranged.push_back(groups_[index]);
    for (std::uint32_t leader = 0; leader < leaders_.size(); ++leader) {
      if (leaders_[leader] != leader) continue;
      const std::vector<std::uint32_t> dependent = membersOf(leader, ofGroups);
      arranged.push_back({.optimizes = leaderOf(ofObjective) == leader,
                          .checks = membersOf(leader, ofChecks),
                          .guards = membersOf(leader, ofGuards),
                          .choices = membersOf(leader, leaders_),
                          .dependentGroups = dependent.size()});
      for (std::uint32_t index : dependent) arranged.push_back(groups_[index]);
    }
    return arranged;
  }

 private:
  std::uint32_t leaderOf(std::uint32_t choice) const {
    while (choice != model::none && leaders_[choice] != choice) choice = leaders_[choice];
    return choice;
  }

  // Gives one of them, or `none` if there are none.
  std::uint32_t join(const std::vector<std::uint32_t>& choices) {
    if (choices.empty()) return model::none;
    std::uint32_t first = model::none;
    for (std::uint32_t choice : choices) first = std::min(first, leaderOf(choice));
    for (std::uint32_t choice : choices) leaders_[leaderOf(choice)] = first;
    return first;
  }

  // The places in `choices` of those that are led by `leader`.
  std::vector<std::uint32_t> membersOf(std::uint32_t leader, const std::vector<std::uint32_t>& choices) const {
    std::vector<std::uint32_t> members;
    for (std::uint32_t i = 0; i < choices.size(); ++i) {
      if (leaderOf(choices[i]) == leader) members.push_back(i);
    }
    return members;
  }

  std::nullopt_t refuseShared(const model::Check& check, const std::vector<std::uint32_t>& choices) {
    std::vector<std::string> names;
    names.reserve(choices.size());
    Diagnostic shared = error("needs-objective", check.site, "");
    for (std::uint32_t choice : choices) {
      const model::Variable& variable = model_.variables[model_.choices[choice].variable];
      names.push_back(variable.path);
      if (names.size() <= 2 && variable.span != check.site) shared.label(variable.span, "a choice");
    }
    shared.message = fmt::format("{} share the check \"{}\", and nothing says which should give way",
                                 model::listNames(names), check.label);
    diagnostics_.push_back(
        shared.hint("say what makes one combination better than another, with `minimize` or `maximize`"));
    return std::nullopt;
  }

  const model::Model& model_;
  std::vector<Group> groups_;
  ChoiceTracer tracer_;
  Diagnostics& diagnostics_;
  std::vector<std::uint32_t> leaders_;  // by choice: an earlier one of its set, or itself if it is the first
};

}  // namespace

std::optional<std::vector<Group>> addChoiceGroups(const model::Model& model, std::vector<Group> groups,
                                                  Diagnostics& diagnostics) {
  if (model.choices.empty()) return groups;
  return ChoiceGrouper(model, std::move(groups), diagnostics).arrange();
}

}  // namespace camc::plan
