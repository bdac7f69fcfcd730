// The least sum of the squares of a system's rows, inside its ranges, by the method of Levenberg and Marquardt (Madsen,
// Nielsen and Tingleff, Methods for Non-Linear Least Squares Problems). It works on the rows themselves. A method that
// sees only their sum loses half the digits. MINPACK's version has no bounds, is dense, and cannot back away from where
// a formula is undefined.
#pragma once

#include "runtime/nonlinear/evaluator.h"

namespace camc::optimize {

struct LeastSquares {
  nonlinear::Vector x;
  bool converged = false;
  nonlinear::Vector softest;  // of a large system: a step along which the rows hardly change, if there is one
};

// `start` must be defined. `noise` is the stated error of the sum, as a share of it.
LeastSquares minimiseSquares(nonlinear::Evaluator& evaluator, nonlinear::Point start, double noise, double mostWork);

}  // namespace camc::optimize
