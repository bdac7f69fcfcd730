// The Han-Powell method of sequential quadratic programming: a damped BFGS Hessian, and a line search on an exact
// penalty function. It follows Kraft, "A software package for sequential quadratic programming", and expects variables
// and rows of about unit size.
#pragma once

#include <functional>

#include "runtime/nonlinear/dense_algebra.h"

namespace camc::optimize {

// Row 0 is the objective. Rows up to `equations` must be zero, and the others at most zero.
struct ScaledProgram {
  nonlinear::Vector low;
  nonlinear::Vector high;
  std::size_t equations = 0;
  // Some row is not finite outside the domain. No rows at all end the search.
  std::function<nonlinear::Vector(const nonlinear::Vector&)> rowsAt;
  // At the point that `rowsAt` was last given.
  std::function<nonlinear::Matrix()> slopes;
};

struct StoppingRules {
  double violation = 0;  // a point is feasible within this
  double step = 0;       // it has converged at a feasible point that moves no variable by this much,
  double gain = 0;       // or the objective by this much
  int evaluations = 0;
};

// Starts from zero. Gives the best feasible point that it met, or else the least infeasible.
nonlinear::Vector minimizeByHanPowell(const ScaledProgram& program, const StoppingRules& rules);

}  // namespace camc::optimize
