#include "runtime/ode/spectrum.h"

#include <Eigen/Eigenvalues>

namespace camc::ode {
namespace {

// A real part below this share of the radius may be only rounding.
constexpr double roundingOfEigenvalues = 1e-13;
constexpr int balancingSweeps = 4;

// Osborne's balancing. States in different units make entries of very different size, whose rounding would swamp the
// small eigenvalues.
void balance(Eigen::MatrixXd& matrix) {
  for (int sweep = 0; sweep < balancingSweeps; ++sweep) {
    for (Eigen::Index i = 0; i < matrix.rows(); ++i) {
      const double diagonal = matrix(i, i);
      matrix(i, i) = 0;
      const double column = matrix.col(i).lpNorm<1>();
      const double row = matrix.row(i).lpNorm<1>();
      // A state that reads no other, or that no other reads, has its diagonal entry for an eigenvalue.
      const bool isCoupled = column > 0 && row > 0;
      matrix.col(i) *= isCoupled ? std::sqrt(row) / std::sqrt(column) : 0;
      matrix.row(i) *= isCoupled ? std::sqrt(column) / std::sqrt(row) : 0;
      matrix(i, i) = diagonal;
    }
  }
}

}  // namespace

Spectrum spectrumOf(const Jacobian& jacobian, double until) {
  const auto size = static_cast<Eigen::Index>(jacobian.states());
  Eigen::MatrixXd matrix(size, size);
  for (Eigen::Index i = 0; i < size; ++i) {
    for (Eigen::Index j = 0; j < size; ++j) matrix(i, j) = jacobian.byState(i, j);
  }
  balance(matrix);
  const Eigen::EigenSolver<Eigen::MatrixXd> solver(matrix, false);
  if (solver.info() != Eigen::Success) return {.radius = matrix.cwiseAbs().maxCoeff()};
  Spectrum spectrum;
  for (const std::complex<double>& value : solver.eigenvalues())
    spectrum.radius = std::max(spectrum.radius, std::abs(value));
  for (const std::complex<double>& value : solver.eigenvalues()) {
    if (value.real() * until > 1 && value.real() > roundingOfEigenvalues * spectrum.radius)
      spectrum.fastestGrowing = std::max(spectrum.fastestGrowing, std::abs(value));
  }
  return spectrum;
}

}  // namespace camc::ode
