#include "runtime/solving/stationarity.h"

namespace camc::solving {
namespace {

// An unknown is measured by its own size, unless it is so near zero that no row feels it.
double sizeOf(const Point& point, const Matrix& slopes, std::size_t j, double typical) {
  double felt = typical;
  for (std::size_t i = 0; i < slopes.rows; ++i) {
    const double scale = std::max(point.rows[i].scale, std::abs(point.rows[i].value));
    if (slopes(i, j) != 0 && scale > 0) felt = std::min(felt, 0.1 * scale / std::abs(slopes(i, j)));
  }
  const double own = std::abs(point.x[j]);
  return own > 1e-2 * felt ? own : felt;
}

// One way in which a limit can push, or a gradient of the objective (row 0).
struct Force {
  Vector direction;
  std::size_t row = 0;
  double weight = 1;  // the row's multiplier for a unit of this force
  std::optional<std::size_t> unknown;
  double end = 0;
};

void addRowForces(const Programme& programme, const Point& point, const Linearisation& model, const Matrix& slopes,
                  double reach, std::vector<Force>& forces) {
  forces.push_back({{slopes.row(0).begin(), slopes.row(0).end()}});
  for (std::size_t i = 1; i < programme.rows(); ++i) {
    const Residual& row = point.rows[i];
    const double length = norm(slopes.row(i));
    const bool touches = row.value >= -std::max({reach * length * model.rowSizes[i], 3 * row.noise, tolerance(row)});
    if (length == 0 || (!programme.isEquation(i) && !touches)) continue;
    // An equation pushes both ways, so two nearly equal slopes of it would between them balance anything.
    const double likeness = dot(slopes.row(i), model.slopes.row(i)) / (length * norm(model.slopes.row(i)));
    if (programme.isEquation(i) && &slopes != &model.slopes && likeness > 1 - std::max(reach, 1e-6)) continue;
    for (const double sign : {1.0, -1.0}) {
      if (sign < 0 && !programme.isEquation(i)) continue;
      Force force{{slopes.row(i).begin(), slopes.row(i).end()}, i, sign / length};
      for (double& entry : force.direction) entry *= force.weight;
      forces.push_back(std::move(force));
    }
  }
}

void addRangeForces(const Programme& programme, const Point& point, const Linearisation& model, double reach,
                    std::vector<Force>& forces) {
  for (std::size_t j = 0; j < programme.unknowns(); ++j) {
    for (const double sign : {-1.0, 1.0}) {
      const double end = sign < 0 ? programme.ranges()[j].low : programme.ranges()[j].high;
      if (std::abs(point.x[j] - end) > reach * model.sizes[j]) continue;
      Force force{.direction = Vector(programme.unknowns()), .unknown = j, .end = end};
      force.direction[j] = sign;
      forces.push_back(std::move(force));
    }
  }
}

}  // namespace

Linearisation linearise(Programme& programme, const Point& point) {
  Linearisation model{.slopes = programme.evaluator().jacobian(point)};
  for (std::size_t j = 0; j < programme.unknowns(); ++j) {
    model.sizes.push_back(sizeOf(point, model.slopes, j, typicalSize(programme.ranges()[j])));
  }
  for (std::size_t i = 0; i < programme.rows(); ++i) {
    for (std::size_t j = 0; j < programme.unknowns(); ++j) model.slopes(i, j) *= model.sizes[j];
    const double scale = std::max(point.rows[i].scale, std::abs(point.rows[i].value));
    const double size = std::max((i == 0 ? 1e-6 : 1) * scale, largestMagnitude(model.slopes.row(i)));
    model.rowSizes.push_back(size > 0 && std::isfinite(size) ? size : 1);
    for (double& slope : model.slopes.row(i)) slope = std::isfinite(size) ? slope / model.rowSizes[i] : 0;
  }
  return model;
}

Matrix slopesAt(Programme& programme, const Point& point, const Linearisation& model) {
  Matrix slopes = programme.evaluator().jacobian(point);
  for (std::size_t i = 0; i < slopes.rows; ++i) {
    for (std::size_t j = 0; j < slopes.columns; ++j) slopes(i, j) *= model.sizes[j] / model.rowSizes[i];
  }
  return slopes;
}

Balance balance(const Programme& programme, const Point& point, const Linearisation& model, double reach,
                std::span<const Matrix> nearby) {
  std::vector<Force> forces;
  addRowForces(programme, point, model, model.slopes, reach, forces);
  for (const Matrix& slopes : nearby) addRowForces(programme, point, model, slopes, reach, forces);
  addRangeForces(programme, point, model, reach, forces);

  // The forces should sum to zero, and in a last row the objective's shares should sum to one.
  const std::size_t unknowns = programme.unknowns();
  const auto isObjective = [](const Force& force) { return force.row == 0 && !force.unknown; };
  Matrix columns(unknowns + 1, forces.size());
  for (std::size_t k = 0; k < forces.size(); ++k) {
    for (std::size_t j = 0; j < unknowns; ++j) columns(j, k) = forces[k].direction[j];
    columns(unknowns, k) = isObjective(forces[k]) ? 1 : 0;
  }
  Vector target(unknowns + 1);
  target.back() = 1;
  const Vector shares = nonNegativeLeastSquares(columns, target);
  Vector sums = times(columns, shares);
  const double total = std::max(sums.back(), 1e-300);

  Balance result{.multipliers = Vector(programme.rows())};
  for (std::size_t j = 0; j < unknowns; ++j) result.downhill.push_back(-sums[j] / total);
  for (std::size_t k = 0; k < forces.size(); ++k) {
    const Force& force = forces[k];
    if (!force.unknown) result.multipliers[force.row] += shares[k] * force.weight / total;
    if (force.unknown && shares[k] > 1e-10 * total) {
      result.binding.unknowns.push_back(*force.unknown);
      result.ends.push_back(force.end);
    }
  }
  for (std::size_t i = programme.equations() + 1; i < programme.rows(); ++i) {
    if (result.multipliers[i] > 1e-10) result.binding.rows.push_back(i);
  }
  return result;
}

std::vector<Vector> tangents(const Programme& programme, const Linearisation& model, const Hold& binding) {
  const auto axis = [&](std::size_t j) {
    Vector direction(programme.unknowns());
    direction[j] = 1;
    return direction;
  };
  std::vector<Vector> basis;
  for (std::size_t j = 0; j < programme.unknowns(); ++j) {
    const bool fixed = programme.ranges()[j].low == programme.ranges()[j].high;
    if (fixed || std::ranges::count(binding.unknowns, j) > 0) basis.push_back(axis(j));
  }
  for (std::size_t i = 1; i < programme.rows(); ++i) {
    if (!programme.isEquation(i) && std::ranges::count(binding.rows, i) == 0) continue;
    extendBasis(basis, {model.slopes.row(i).begin(), model.slopes.row(i).end()}, 1e-9);
  }
  const auto normals = static_cast<std::ptrdiff_t>(basis.size());
  for (const double least : {0.5, 0.05}) {
    for (std::size_t j = 0; j < programme.unknowns(); ++j) extendBasis(basis, axis(j), least);
  }
  return {basis.begin() + normals, basis.end()};
}

Point moved(Programme& programme, const Point& point, const Linearisation& model, const Vector& direction,
            double length) {
  Vector x = point.x;
  for (std::size_t j = 0; j < x.size(); ++j) x[j] += length * direction[j] * model.sizes[j];
  return programme.at(std::move(x));
}

}  // namespace camc::solving
