// What `camc explain` has to say about one value, as data, as text and as JSON.
#pragma once

#include <variant>

#include "compiler/present/explain/sensitivity.h"

namespace camc::explain {

// An equation or a binding check, as written and with its numbers.
struct Condition {
  std::string formula;
  std::string numbers;
  std::string place;
  std::string instance;  // for a check, the instance that it belongs to
};

struct Step {
  model::DefinitionId definition = model::none;
  std::string formula;                                    // empty for an unknown, and if it is withheld
  std::string numbers;                                    // empty if there are none to put in
  std::optional<std::vector<std::string>> workedOutFrom;  // if its formula is withheld
  std::string objective;
  std::vector<std::string> solvedWith;  // the other unknowns of its group
  std::vector<Condition> conditions;
  std::span<const solve::RunnerUp> runnersUp;  // of a choice
};

struct Explanation {
  Target target;
  std::vector<Step> steps;  // the nearest first
  std::size_t stepsLeftOut = 0;
  std::vector<const syntax::Statement*> functions;
  Sensitivities sensitivities;
};

// `name` is a path, perhaps with `[2]` after it.
std::variant<Target, Diagnostic> findTarget(const Chain& chain, const std::string& name);

Explanation explain(const Chain& chain, Target target, bool everything, graph::RunSettings settings);

std::string asText(const Working& working, const Explanation& explanation, bool everything);
std::string asJson(const Working& working, const Explanation& explanation, const solve::Calculation& calculation);

}  // namespace camc::explain
