// A primal-dual interior-point method with a filter line search (Wächter and Biegler, Mathematical Programming 106;
// Nocedal and Wright, Numerical Optimization, chapter 19). It takes a few dozen Newton steps however many unknowns and
// constraints there are, and each step is one sparse factorisation. Ipopt itself is not used because it brings a
// Fortran solver, BLAS and their start-up time into every run.
#pragma once

#include <cstdint>

#include "runtime/nonlinear/evaluator.h"

namespace camc::optimize {

enum class RowKind : std::uint8_t {
  Cost,     // is added to the objective
  Square,   // its square is
  Zero,     // must be zero
  Limited,  // must be zero or less
};

struct SmoothProgram {
  nonlinear::System system;
  std::vector<RowKind> kinds;
  nonlinear::SharedPattern couplings;  // see Structure
};

struct InteriorResult {
  nonlinear::Vector x;
  bool converged = false;
  bool mayBeSaddle = false;
  std::vector<std::size_t> activeRows;
  std::vector<std::pair<std::size_t, double>> activeEnds;  // an unknown, and the end of its range that holds it
  nonlinear::Vector softest;                               // the step along which the objective rises least
};

// `evaluator` is the program's. `sizes` are the lengths of a bold step in each unknown. The run ends if an unknown
// outgrows its size, so that the caller can scale the program anew.
InteriorResult minimiseFromInside(nonlinear::Evaluator& evaluator, const SmoothProgram& program,
                                  const nonlinear::Vector& x, nonlinear::Vector sizes, double mostWork);

}  // namespace camc::optimize
