// Constrained minimisation. A local method finds only the minimum nearest to its start, so it is run from many starts
// (local_search.h, structured_search.h). The best result is proved, or else bettered (branch_and_bound.h), and then
// examined for what the designer should be told (diagnosis.h).
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/nonlinear/system.h"
#include "runtime/optimize/enclosed_problem.h"
#include "runtime/optimize/structure.h"

namespace camc::optimize {

enum class OptimumStatus {
  Found,
  Infeasible,    // `x` is the point that comes closest
  Unbounded,     // the objective improves without end, or towards an edge that is outside the domain
  Stalled,       // feasible points were found, but none that passes as an optimum
  NeverDefined,  // no point tried was inside the domain
};

struct Optimum {
  OptimumStatus status = OptimumStatus::Infeasible;
  std::vector<double> x;
  std::vector<std::size_t> rows;          // Found: the active inequalities. Infeasible: the rows that cannot hold
  std::vector<std::size_t> freeUnknowns;  // Found: those that can move at no cost. Unbounded: those that have no limit
  // Proved: nothing in the ranges is better than what was Found, or else the problem is Infeasible.
  intervals::Proof proof = intervals::Proof::NoEnclosure;
  bool ranOutOfWork = false;  // the search was cut short by its Budget
};

// Row 0 is the objective to minimise, the next `equations` rows must be zero, and the rest must be zero or less.
// At a point that is Found, every constraint holds to the tolerance of a root (nonlinear/tolerance.h).
// Nothing is proved without `enclosed`.
Optimum findOptimum(const nonlinear::System& system, std::size_t equations, std::uint64_t seed,
                    const EnclosedProblem* enclosed = nullptr, const Structure* structure = nullptr);

// The same from a `previous` optimum as the only start, with no proof.
Optimum followOptimum(const nonlinear::System& system, std::size_t equations, std::span<const double> previous,
                      const Structure* structure = nullptr);

}  // namespace camc::optimize
