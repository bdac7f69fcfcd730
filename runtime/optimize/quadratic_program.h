// Strictly convex quadratic programs, by the dual active-set method of Goldfarb and Idnani, "A numerically stable dual
// method for solving strictly convex quadratic programs". It needs no feasible point to start from.
#pragma once

#include <optional>

#include "runtime/nonlinear/dense_algebra.h"

namespace camc::optimize {

// Minimises ½ x'·hessian·x + slopes[0]·x between `low` and `high`. Each later row, values[i] + slopes[i]·x, must be
// zero for i up to `equations`, and at most zero after that.
struct QuadraticProgram {
  nonlinear::Matrix hessian;
  nonlinear::Vector values;
  nonlinear::Matrix slopes;
  std::size_t equations = 0;
  nonlinear::Vector low;
  nonlinear::Vector high;
};

struct QuadraticSolution {
  nonlinear::Vector x;
  nonlinear::Vector multipliers;  // the weight of each row in the Lagrangian; the objective's is 1
};

// Nothing if the constraints contradict each other, or the Hessian is not positive definite.
std::optional<QuadraticSolution> solveQuadraticProgram(const QuadraticProgram& program);

}  // namespace camc::optimize
