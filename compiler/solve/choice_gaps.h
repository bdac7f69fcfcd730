// A catalogue with an empty cell, or an instance that lacks an input, can decide a choice unnoticed: the winner escapes
// a check that needs it, or a rival is passed over for want of it.
#pragma once

#include "compiler/solve/solver.h"

namespace camc::solve {

// Warnings about a decision that has been made. Rivals are looked for among those that differ in one choice.
Diagnostics gapsOfDecision(const Solver& solver, std::size_t decision);
Diagnostics gapsOfDecisions(const Solver& solver);

}  // namespace camc::solve
