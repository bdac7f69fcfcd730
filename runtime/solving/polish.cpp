#include "runtime/solving/polish.h"

#include "runtime/solving/stationarity.h"

namespace camc::solving {
namespace {

bool isNoWorse(Programme& programme, const Point& trial, const Point& point) {
  return programme.isFeasible(trial) && !isBetter(point, trial);
}

// The point moved exactly on to the limits that bind, if it is no worse there.
std::optional<Point> onLimits(Programme& programme, const Point& point, const Balance& forces) {
  Vector x = point.x;
  for (std::size_t k = 0; k < forces.ends.size(); ++k) x[forces.binding.unknowns[k]] = forces.ends[k];
  Point trial = programme.restored(programme.at(std::move(x)), forces.binding);
  return isNoWorse(programme, trial, point) ? std::optional(std::move(trial)) : std::nullopt;
}

// An unknown that is only approaching zero would do so for ever.
Point withZeros(Programme& programme, Point point) {
  for (const double share : {1e-3, 1e-7}) {
    Hold zeros;
    Vector x = point.x;
    for (std::size_t j = 0; j < x.size(); ++j) {
      const Search& range = programme.ranges()[j];
      if (std::abs(x[j]) >= share * typicalSize(range) || range.low > 0 || range.high < 0) continue;
      x[j] = 0;
      zeros.unknowns.push_back(j);
    }
    if (x == point.x) continue;
    Point trial = programme.restored(programme.at(std::move(x)), zeros);
    const double rounding = 4 * epsilon * point.rows[0].scale;
    if (programme.isFeasible(trial) && objective(trial) <= objective(point) + rounding) point = std::move(trial);
  }
  return point;
}

// Newton's step along the tangents, with the Lagrangian's curvature from differences of its gradient. There is none
// where it does not curve upwards.
std::optional<Vector> newtonStep(Programme& programme, const Point& point, const Linearisation& model,
                                 const Balance& forces, const std::vector<Vector>& along) {
  const auto gradientAlong = [&](const Matrix& slopes) {
    const Vector gradient = times(transposed(slopes), forces.multipliers);
    Vector shares;
    for (const Vector& tangent : along) shares.push_back(dot(gradient, tangent));
    return shares;
  };
  const Vector gradient = gradientAlong(model.slopes);
  Matrix curvature(along.size(), along.size());
  for (std::size_t k = 0; k < along.size(); ++k) {
    constexpr double step = 1e-4;
    const Point beside = moved(programme, point, model, along[k], step);
    if (!beside.defined()) return std::nullopt;
    const Vector changed = gradientAlong(slopesAt(programme, beside, model));
    for (std::size_t i = 0; i < along.size(); ++i) curvature(i, k) = (changed[i] - gradient[i]) / step;
  }
  const Vector shares = leastSquares(curvature, gradient);
  Vector unexplained = times(curvature, shares);
  for (std::size_t i = 0; i < along.size(); ++i) unexplained[i] -= gradient[i];
  if (!(dot(shares, gradient) >= 0) || norm(unexplained) > 1e-3 * norm(gradient)) return std::nullopt;
  Vector step(programme.unknowns());
  for (std::size_t k = 0; k < along.size(); ++k) {
    for (std::size_t j = 0; j < step.size(); ++j) step[j] -= shares[k] * along[k][j];
  }
  return step;
}

// Slopes from estimates balance only as well as the estimates allow.
bool balances(const Point& point, const Linearisation& model, const Balance& forces) {
  const double slack = std::max(1e-6, 2 * std::sqrt(point.relativeNoise()));
  const double size = std::max(model.rowSizes[0], std::min(std::abs(objective(point)), 1e3 * model.rowSizes[0]));
  return norm(forces.downhill) * model.rowSizes[0] <= slack * (point.rows[0].noise > 0 ? size : model.rowSizes[0]);
}

}  // namespace

double touchingReach(const Point& point) { return std::clamp(std::sqrt(point.relativeNoise()), 1e-6, 1e-2); }

Polished polish(Programme& programme, Point point) {
  const bool rough = point.relativeNoise() > 1e-9;
  if (!programme.isDear()) point = withZeros(programme, std::move(point));
  bool stationary = false;
  double lastLength = infinity;
  for (int round = 0; round < 12; ++round) {
    Linearisation model = linearise(programme, point);
    Balance forces = balance(programme, point, model, touchingReach(point));
    std::optional<Point> placed = onLimits(programme, point, forces);
    if (placed && placed->x != point.x && !rough) model = linearise(programme, *placed);
    if (placed) point = std::move(*placed);
    // A limit that cannot be reached, such as an open end, holds nothing back.
    if (!placed || !rough) forces = balance(programme, point, model, placed ? touchingReach(point) : 0);
    stationary = balances(point, model, forces);
    const std::vector<Vector> along = tangents(programme, model, forces.binding);
    if (rough || along.empty() || norm(forces.downhill) == 0) break;

    const std::optional<Vector> step = newtonStep(programme, point, model, forces, along);
    if (!step) break;
    const double length = norm(*step);
    // Differences across a corner feign a huge curvature, and so a short step: the step must also have shrunk.
    stationary = stationary || length < 1e-13 || (length < 1e-7 && length < 0.7 * lastLength && round > 0);
    if (length < 1e-13 || length > 0.9 * lastLength) break;
    lastLength = length;
    Point trial = programme.restored(moved(programme, point, model, *step, 1), forces.binding);
    if (!isNoWorse(programme, trial, point)) break;
    point = std::move(trial);
  }
  return {std::move(point), stationary};
}

Point nudgedInside(Programme& programme, const Point& point) {
  const auto isInside = [&](const Point& trial) {
    for (std::size_t i = programme.equations() + 1; i < programme.rows(); ++i) {
      if (trial.rows[i].value > trial.rows[i].noise) return false;
    }
    return true;
  };
  if (isInside(point)) return point;
  const Linearisation model = linearise(programme, point);
  for (const double share : {epsilon, 8 * epsilon, 1e-13, 1e-11, 1e-9}) {
    Hold hold{.margins = Vector(programme.rows())};
    for (std::size_t j = 0; j < programme.unknowns(); ++j) {
      const Search& range = programme.ranges()[j];
      if (point.x[j] == range.low || point.x[j] == range.high) hold.unknowns.push_back(j);
    }
    for (std::size_t i = programme.equations() + 1; i < programme.rows(); ++i) {
      if (point.rows[i].value > -1e-9 * model.rowSizes[i]) hold.rows.push_back(i);
      hold.margins[i] = share * model.rowSizes[i];
    }
    Point trial = programme.restored(point, hold);
    if (programme.isFeasible(trial) && isInside(trial)) return trial;
  }
  return point;
}

}  // namespace camc::solving
