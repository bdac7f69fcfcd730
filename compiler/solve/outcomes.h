// What the solvers found, or did not, in the designer's terms.
#pragma once

#include "compiler/solve/solver.h"

namespace camc::solve {

Diagnostic describeFailure(const Solver& solver, const Failure& failure, const Sources& sources);

// Of the blocks before any failure: other roots, and unknowns that an optimum leaves open.
void addWarnings(const Solver& solver, const std::optional<Failure>& failure, Diagnostics& diagnostics);

// For those of `watches` that are off their tables. The solver must have been asked for each one's `off`.
Diagnostics offTableWarnings(const Solver& solver, std::vector<model::TableWatch> watches);

}  // namespace camc::solve
