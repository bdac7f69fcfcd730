// What a value rests on: the values that its formula names, and for an unknown, the equations that decided it.
#pragma once

#include "compiler/present/explain/working.h"
#include "compiler/solve/plan/structure.h"

namespace camc::explain {

class Chain {
 public:
  explicit Chain(const Working& working);

  // The unknowns that are solved together, in the order of solving.
  const std::vector<plan::Group>& groups() const { return groups_; }
  // Null unless the definition is an unknown or a choice.
  const plan::Group* groupOf(model::DefinitionId id) const;
  const plan::Group* groupOfVariable(std::uint32_t variable) const { return groupOfVariable_[variable]; }
  // An equation between lists is given once, not once for each element.
  std::vector<const model::Equation*> equationsOf(const plan::Group& group) const;
  // Its unknowns, or the positions of its choices.
  std::vector<std::uint32_t> variablesOf(const plan::Group& group) const;
  // The public values among those.
  std::vector<model::DefinitionId> answersOf(const plan::Group& group) const;
  // Those that bind an optimum, or that a choice without an objective is the first to meet.
  std::vector<const model::Check*> decidingChecks(const plan::Group& group) const;
  std::span<const solve::RunnerUp> runnersUpOf(const plan::Group& group) const;

  // The definitions that it rests on directly. For a state, these include its rate.
  std::vector<model::DefinitionId> sourcesOf(model::DefinitionId id) const;
  // The public values that it rests on, directly or through private ones, by their paths from its own instance.
  std::vector<std::string> publicSourcesOf(model::DefinitionId id) const;
  // The definition and all that it rests on, each once, the nearest first.
  std::vector<model::DefinitionId> behind(model::DefinitionId id) const;

  // Whether a number is stated here, rather than worked out from others.
  bool isInput(model::DefinitionId id) const;
  // Whether it is a plain value, an option or the name of an instance, with no formula to show.
  bool isStated(model::DefinitionId id) const;
  // If a value is absent because an input is not set, that input; otherwise `none`.
  model::DefinitionId missingFor(model::DefinitionId id) const;

  const Working& working() const { return working_; }

 private:
  const Working& working_;
  const model::Model& model_;
  std::vector<plan::Group> groups_;
  std::vector<const plan::Group*> groupOfVariable_;
  std::map<std::string_view, std::uint32_t> unknowns_;
};

}  // namespace camc::explain
