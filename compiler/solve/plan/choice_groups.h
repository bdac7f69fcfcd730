// Which choices must be made together, and what rests on them.
#pragma once

#include "compiler/solve/plan/structure.h"

namespace camc::plan {

// Finds the choices that a part of the model depends on, through the equations of its unknowns too.
class ChoiceTracer {
 public:
  // An unknown depends on all that its group's equations, and its objective, do.
  ChoiceTracer(const model::Model& model, std::span<const Group> groups);

  // These give places in Model::choices, in rising order.
  std::vector<std::uint32_t> behind(std::vector<graph::NodeId> nodes, const model::Formula& formula = {});
  std::vector<std::uint32_t> behindCheck(const model::Check& check) { return behind(check.conditions, check.formula); }
  std::vector<std::uint32_t> behindObjective();

 private:
  void follow(const model::Formula& formula);
  void follow(const Group& group);
  void followNode(graph::NodeId id);
  void followDefinition(model::DefinitionId id);

  const model::Model& model_;
  std::vector<const Group*> groupOfVariable_;
  std::vector<std::uint32_t> choiceOfVariable_;
  std::map<model::DefinitionId, std::uint32_t> fixedChoices_;
  std::map<std::string_view, std::uint32_t> unknownsByPath_;

  std::uint32_t visit_ = 0;
  std::vector<std::uint32_t> nodeVisits_;
  std::vector<std::uint32_t> definitionVisits_;
  std::set<const Group*> groupsSeen_;
  std::vector<graph::NodeId> pendingNodes_;
  std::vector<model::DefinitionId> pendingDefinitions_;
  std::vector<std::uint32_t> found_;
};

// `groups` with a group for each set of choices that share a check, an equation, a `where` or the objective. Each is
// followed by the groups that depend on it, and those that depend on no choice come first. Nothing after an error.
std::optional<std::vector<Group>> addChoiceGroups(const model::Model& model, std::vector<Group> groups,
                                                  Diagnostics& diagnostics);

}  // namespace camc::plan
