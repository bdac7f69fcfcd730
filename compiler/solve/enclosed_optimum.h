// A block that optimizes, as the proof of its optimum sees it.
#pragma once

#include <memory>

#include "compiler/solve/plan/plan.h"
#include "runtime/optimize/enclosed_problem.h"

namespace camc::solve {

// Null if its formulas have no enclosure. `store` holds the values from before the block.
std::unique_ptr<optimize::EnclosedProblem> encloseOptimum(const plan::Plan& plan, const plan::Block& block,
                                                          std::span<const graph::Slot> store);

// The unknowns, by their place in the block, that reach its rows through `round`, `floor` or `ceil`.
std::vector<std::size_t> roundedUnknowns(const plan::Plan& plan, const plan::Block& block);

}  // namespace camc::solve
