// Hands what the plan knows of a block's shape and sparsity to the runtime.
#pragma once

#include <functional>
#include <optional>

#include "compiler/solve/plan/plan.h"
#include "runtime/optimize/structure.h"

namespace camc::solve {

// `slopes` are in the order of the pattern's entries.
nonlinear::SharedPattern patternOf(std::span<const plan::Slope> slopes, std::size_t rows, std::size_t columns);

// Runs a routine at a point, and calls `read` with the store while the routine's lists still exist.
using RunAndRead = std::function<void(plan::RoutineId routine, std::span<const double> x,
                                      const std::function<void(const graph::Slot* store)>& read)>;

// Of a block that optimises, at the present values of all that it depends on. Nothing if the general search suits it.
std::optional<optimize::Structure> structureOf(const plan::Plan& plan, const plan::Block& block,
                                               const nonlinear::System& system, const RunAndRead& run);

}  // namespace camc::solve
