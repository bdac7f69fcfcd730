// The Hessian of a weighted sum of a system's rows, by differences of the Jacobian. Unknowns that are coupled to none
// in common move together, so a chain of any length takes three Jacobians, and a linear problem none.
#pragma once

#include "runtime/nonlinear/evaluator.h"

namespace camc::optimize {

class Curvature {
 public:
  explicit Curvature(nonlinear::SharedPattern couplings);

  // By steps of one size. The Hessian is the mean of the result and its transpose. `slopes` is the Jacobian at `point`.
  nonlinear::SparseMatrix at(nonlinear::Evaluator& evaluator, const nonlinear::Point& point,
                             const nonlinear::SparseMatrix& slopes, const nonlinear::Vector& weights,
                             const nonlinear::Vector& sizes) const;

 private:
  // An unknown that is coupled to very many would keep those all apart. It moves alone, and symmetry gives the rest.
  bool isHub(std::size_t unknown) const;

  nonlinear::SharedPattern couplings_;
  std::vector<std::vector<std::size_t>> groups_;
};

}  // namespace camc::optimize
