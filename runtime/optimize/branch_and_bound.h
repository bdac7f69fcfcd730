// Shows that no point in the ranges meets a goal, by cutting them into boxes until each one is excluded. The box whose
// objective may be lowest goes first, so if there are such points the search closes in on them.
#pragma once

#include "runtime/intervals/proof.h"
#include "runtime/optimize/enclosed_problem.h"
#include "runtime/optimize/problem.h"

namespace camc::optimize {

// Is given a feasible point that meets the goal, and gives a cutoff that is below that point's objective.
using Improver = std::function<double(const Point& better)>;

// Proved if no point meets the goal, with its last cutoff. The values in `typical` say where the unknowns matter most.
intervals::Proof excludeAll(Problem& problem, const EnclosedProblem& enclosed, Goal goal,
                            std::span<const double> typical, const Improver& improve);

}  // namespace camc::optimize
