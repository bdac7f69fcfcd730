// What a search among combinations found, or did not, in the designer's terms.
#pragma once

#include "compiler/solve/solution.h"
#include "compiler/solve/solver.h"

namespace camc::solve {

// The choices that the model is fixed at, and those that `solver` has made, each as "diameter = 15 mm". It may be null.
std::vector<std::string> describeChosen(const model::Model& model, const Solver* solver);

// Whether a probability or a simulation has a say in which combination wins.
bool restsOnEstimate(const plan::Plan& plan, std::size_t decision);

// After a decision has failed. `proof` is that of the design's other models, if it has any.
Diagnostic describeNoneHolding(Solver& solver, std::size_t decision, const Sources& sources, intervals::Proof proof);

// Of the decisions that were reached: those that did not finish, or had to pass over a combination.
void addChoiceWarnings(const Solver& solver, Diagnostics& diagnostics);

// For each decision, the combinations that came next, and those beside the winner that were ruled out. The solver is of
// no further use afterwards.
std::vector<Ranking> rankCombinations(Solver& solver, const Sources& sources);

// For a model of other options or instances than the winner's, once it is solved or a decision has failed: its best
// combination, or else its nearest.
RunnerUp describeRival(Solver& solver, std::optional<std::size_t> failedDecision, const Sources& sources);

}  // namespace camc::solve
