#include "runtime/optimize/curvature.h"

#include "runtime/optimize/problem.h"

namespace camc::optimize {

using nonlinear::SparseMatrix;

Curvature::Curvature(nonlinear::SharedPattern couplings) : couplings_(std::move(couplings)) {
  nonlinear::Pattern others{couplings_->columns};
  for (std::size_t j = 0; j < couplings_->rows(); ++j) {
    if (isHub(j)) continue;
    std::ranges::copy_if(couplings_->row(j), std::back_inserter(others.indices),
                         [this](std::size_t other) { return !isHub(other); });
    others.addRow();
  }
  groups_ = independentColumns(others);
  for (std::size_t j = 0; j < couplings_->rows(); ++j) {
    if (isHub(j)) groups_.push_back({j});
  }
}

bool Curvature::isHub(std::size_t unknown) const {
  return couplings_->row(unknown).size() > nonlinear::mostDenseUnknowns;
}

SparseMatrix Curvature::at(Evaluator& evaluator, const Point& point, const SparseMatrix& slopes, const Vector& weights,
                           const Vector& sizes) const {
  // The step is a share of the unknown, near the root of epsilon. Beside zero it is taken from a part of the size.
  constexpr double stepShare = 1e-7, partOfSize = 1e-2;
  SparseMatrix hessian(couplings_);
  for (const std::vector<std::size_t>& group : groups_) {
    Vector x = point.x;
    for (const std::size_t j : group) {
      const double step = sizes[j] == 0 ? 0 : stepShare * std::max(std::abs(x[j]), partOfSize * sizes[j]);
      x[j] += x[j] + step < evaluator.range(j).high ? step : -step;
    }
    const Point beside = evaluator.at(std::move(x));
    if (!beside.defined()) continue;
    SparseMatrix changes = evaluator.sparseJacobian(beside);
    std::ranges::transform(changes.entries, slopes.entries, changes.entries.begin(), std::minus<>());
    const Vector change = transposedTimes(changes, weights);
    for (const std::size_t j : group) {
      if (beside.x[j] == point.x[j]) continue;
      for (std::size_t k = couplings_->starts[j]; k < couplings_->starts[j + 1]; ++k) {
        const std::size_t i = couplings_->indices[k];
        const double share = isHub(i) == isHub(j) ? 1 : isHub(j) ? 2 : 0;
        hessian.entries[k] = share * change[i] * sizes[i] * sizes[j] / (beside.x[j] - point.x[j]);
      }
    }
  }
  return hessian;
}

}  // namespace camc::optimize
