// Of all curves through the joints, the spline has the least integral of its third derivative squared. That integral is
// a quadratic form in the joints' slopes and bends, so they follow from a symmetric, positive definite system.
#include "runtime/kernels/quintic_spline.h"

#include <Eigen/Cholesky>
#include <array>
#include <cmath>

#include "runtime/kernels/fault.h"

namespace camc::kernels {
namespace {

// The form for a piece of unit span, in the slope and the bend at its start and then at its end; and what a unit rise
// adds to its gradient.
constexpr std::array<std::array<double, 4>, 4> jerkForm{
    {{192, 36, 168, -24}, {36, 9, 24, -3}, {168, 24, 192, -36}, {-24, -3, -36, 9}}};
constexpr std::array<double, 4> jerkOfRise{-360, -60, -360, 60};

}  // namespace

Joints closedQuinticSpline(const SplineConditions& given) {
  const std::size_t count = given.spans.size();
  Joints joints{{given.slopes.begin(), given.slopes.end()}, {given.bends.begin(), given.bends.end()}};
  std::vector<Eigen::Index> rowOf(count);  // of a free joint's slope; its bend has the next
  Eigen::Index rows = 0;
  for (std::size_t joint = 0; joint < count; ++joint) {
    rowOf[joint] = rows;
    if (given.held[joint] == 0) rows += 2;
  }
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Zero(rows, rows);
  Eigen::VectorXd right = Eigen::VectorXd::Zero(rows);
  for (std::size_t piece = 0; piece < count; ++piece) {
    const double span = given.spans[piece];
    const auto jointOf = [&](std::size_t k) { return (piece + k / 2) % count; };
    const auto placeOf = [&](std::size_t k) { return rowOf[jointOf(k)] + static_cast<Eigen::Index>(k % 2); };
    const auto scaleOf = [span](std::size_t k) { return k % 2 == 0 ? span : span * span; };
    for (std::size_t k = 0; k < 4; ++k) {
      if (given.held[jointOf(k)] != 0) continue;
      const double weight = scaleOf(k) / std::pow(span, 5);
      right[placeOf(k)] -= weight * jerkOfRise[k] * given.rises[piece];
      for (std::size_t m = 0; m < 4; ++m) {
        const double entry = weight * jerkForm[k][m] * scaleOf(m);
        if (given.held[jointOf(m)] == 0) {
          matrix(placeOf(k), placeOf(m)) += entry;
        } else {
          right[placeOf(k)] -= entry * (m % 2 == 0 ? given.slopes : given.bends)[jointOf(m)];
        }
      }
    }
  }
  const Eigen::LLT<Eigen::MatrixXd> factors(matrix);
  if (factors.info() != Eigen::Success) throw KernelFault("the spans differ too much in size for a spline");
  const Eigen::VectorXd solution = factors.solve(right);
  for (std::size_t joint = 0; joint < count; ++joint) {
    if (given.held[joint] != 0) continue;
    joints.slopes[joint] = solution[rowOf[joint]];
    joints.bends[joint] = solution[rowOf[joint] + 1];
  }
  return joints;
}

}  // namespace camc::kernels
