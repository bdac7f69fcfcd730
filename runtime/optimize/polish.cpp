#include "runtime/optimize/polish.h"

#include <array>

#include "runtime/optimize/kkt.h"

namespace camc::optimize {
namespace {

// Newton's method doubles the digits at each step, so a few steps suffice even if the active set changes on the way.
constexpr int mostNewtonSteps = 12;
// Lengths of a step, as shares of the unknowns: one that is only rounding, and one that no result would show.
constexpr double roundingStep = 1e-13;
constexpr double negligibleStep = 1e-7;
// A step's length over that of the one before: below the first it is converging, and above the second it has stalled.
constexpr double convergingRatio = 0.7;
constexpr double stalledRatio = 0.9;

bool isNoWorse(Problem& problem, const Point& trial, const Point& point) {
  return problem.isFeasible(trial) && !isBetter(point, trial);
}

// The point moved exactly on to the active constraints, if it is no worse there.
std::optional<Point> onActiveSet(Problem& problem, const Point& point, const KktEstimate& kkt) {
  Vector x = point.x;
  for (std::size_t k = 0; k < kkt.ends.size(); ++k) x[kkt.active.unknowns[k]] = kkt.ends[k];
  Point trial = problem.restoreFeasibility(problem.at(std::move(x)), kkt.active);
  return isNoWorse(problem, trial, point) ? std::optional(std::move(trial)) : std::nullopt;
}

// Newton's step in the tangent space, with the reduced Hessian of the Lagrangian from differences of its gradient.
// Nothing if the curvature is not positive along the step.
std::optional<Vector> newtonStep(Problem& problem, const Point& point, const Linearisation& model,
                                 const KktEstimate& kkt, const std::vector<Vector>& along) {
  const auto gradientAlong = [&](const Matrix& slopes) {
    const Vector gradient = times(transposed(slopes), kkt.multipliers);
    Vector shares;
    for (const Vector& tangent : along) shares.push_back(dot(gradient, tangent));
    return shares;
  };
  const Vector gradient = gradientAlong(model.slopes);
  Matrix curvature(along.size(), along.size());
  for (std::size_t k = 0; k < along.size(); ++k) {
    constexpr double step = 1e-4;  // long enough for gradients that are finite differences themselves
    const Point beside = moved(problem, point, model, along[k], step);
    if (!beside.defined()) return std::nullopt;
    const Vector changed = gradientAlong(slopesAt(problem, beside, model));
    for (std::size_t i = 0; i < along.size(); ++i) curvature(i, k) = (changed[i] - gradient[i]) / step;
  }
  const Vector shares = leastSquares(curvature, gradient);
  Vector unexplained = times(curvature, shares);
  for (std::size_t i = 0; i < along.size(); ++i) unexplained[i] -= gradient[i];
  constexpr double mostUnexplained = 1e-3;  // more means that the Hessian is singular along the gradient
  if (!(dot(shares, gradient) >= 0) || norm(unexplained) > mostUnexplained * norm(gradient)) return std::nullopt;
  Vector step(problem.unknowns());
  for (std::size_t k = 0; k < along.size(); ++k) {
    for (std::size_t j = 0; j < step.size(); ++j) step[j] -= shares[k] * along[k][j];
  }
  return step;
}

// Whether the gradient of the Lagrangian is zero, as nearly as rounding or noise allows.
bool isStationary(const Point& point, const Linearisation& model, const KktEstimate& kkt) {
  constexpr double gradientTolerance = 1e-6;
  // The noise of an objective goes with its value, which may be well above its slope. This limits the allowance.
  constexpr double mostValueOverSlope = 1e3;
  const double slack = std::max(gradientTolerance, gradientNoise(point));
  const double size =
      std::max(model.rowSizes[0], std::min(std::abs(objective(point)), mostValueOverSlope * model.rowSizes[0]));
  return norm(kkt.descent) * model.rowSizes[0] <= slack * (point.rows[0].noise > 0 ? size : model.rowSizes[0]);
}

}  // namespace

Point withZeros(Problem& problem, Point point) {
  constexpr std::array shares = {1e-3, 1e-7};  // of the typical size; the second spares unknowns that are merely small
  for (const double share : shares) {
    ActiveSet zeros;
    Vector x = point.x;
    for (std::size_t j = 0; j < x.size(); ++j) {
      const Range& range = problem.ranges()[j];
      if (std::abs(x[j]) >= share * typicalSize(range) || range.low > 0 || range.high < 0) continue;
      x[j] = 0;
      zeros.unknowns.push_back(j);
    }
    if (x == point.x) continue;
    Point trial = problem.restoreFeasibility(problem.at(std::move(x)), zeros);
    const double rounding = std::max(nonlinear::roundingError * point.rows[0].scale, problem.roundingOfFit(point));
    if (problem.isFeasible(trial) && objective(trial) <= objective(point) + rounding) point = std::move(trial);
  }
  return point;
}

Polished polish(Problem& problem, Point point) {
  const bool rough = point.isNoisy();
  if (!problem.isExpensive()) point = withZeros(problem, std::move(point));
  bool stationary = false;
  double lastLength = infinity;
  for (int round = 0; round < mostNewtonSteps; ++round) {
    Linearisation model = linearise(problem, point);
    KktEstimate kkt = estimateMultipliers(problem, point, model, activeTolerance(point));
    std::optional<Point> placed = onActiveSet(problem, point, kkt);
    if (placed && placed->x != point.x && !rough) model = linearise(problem, *placed);
    if (placed) point = std::move(*placed);
    // A limit that cannot be reached, such as an open end of a range, is not active.
    if (!placed || !rough) kkt = estimateMultipliers(problem, point, model, placed ? activeTolerance(point) : 0);
    stationary = isStationary(point, model, kkt);
    const std::vector<Vector> along = tangentBasis(problem, model, kkt.active);
    if (rough || along.empty() || norm(kkt.descent) == 0) break;

    const std::optional<Vector> step = newtonStep(problem, point, model, kkt, along);
    if (!step) break;
    const double length = norm(*step);
    // Differences across a kink give a huge false curvature, and so a short step. So the steps must also be shrinking.
    stationary = stationary || length < roundingStep ||
                 (length < negligibleStep && length < convergingRatio * lastLength && round > 0);
    if (length < roundingStep || length > stalledRatio * lastLength) break;
    lastLength = length;
    Point trial = problem.restoreFeasibility(moved(problem, point, model, *step, 1), kkt.active);
    if (!isNoWorse(problem, trial, point)) break;
    point = std::move(trial);
  }
  return {std::move(point), stationary};
}

Point movedInsideLimits(Problem& problem, const Point& point) {
  const auto isInside = [&](const Point& trial) {
    for (std::size_t i = problem.equations() + 1; i < problem.rows(); ++i) {
      if (trial.rows[i].value > trial.rows[i].noise) return false;
    }
    return true;
  };
  if (isInside(point)) return point;
  const Linearisation model = linearise(problem, point);
  // As shares of each row's size. The smallest margin that survives the formula's rounding is taken.
  constexpr std::array margins = {epsilon, 8 * epsilon, 1e-13, 1e-11, 1e-9};
  for (const double share : margins) {
    ActiveSet active{.margins = Vector(problem.rows())};
    for (std::size_t j = 0; j < problem.unknowns(); ++j) {
      const Range& range = problem.ranges()[j];
      if (point.x[j] == range.low || point.x[j] == range.high) active.unknowns.push_back(j);
    }
    for (std::size_t i = problem.equations() + 1; i < problem.rows(); ++i) {
      if (point.rows[i].value > -margins.back() * model.rowSizes[i]) active.rows.push_back(i);
      active.margins[i] = share * model.rowSizes[i];
    }
    Point trial = problem.restoreFeasibility(point, active);
    if (problem.isFeasible(trial) && isInside(trial)) return trial;
  }
  return point;
}

}  // namespace camc::optimize
