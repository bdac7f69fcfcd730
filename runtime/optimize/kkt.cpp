#include "runtime/optimize/kkt.h"

namespace camc::optimize {
namespace {

// A smaller scaled multiplier is rounding, and does not make its constraint active.
constexpr double leastMultiplier = 1e-10;
// The objective is scaled by its slope, since adding a constant to it changes nothing. At a flat minimum the slope
// vanishes, and this share of its value stands in.
constexpr double leastObjectiveScale = 1e-6;

// The scale of an unknown: its own size, unless it is so near zero that changing it by that much affects no row.
double sizeOf(const Point& point, const Matrix& slopes, std::size_t j, double typical) {
  constexpr double feltChange = 0.1;   // of a row's scale
  constexpr double negligible = 1e-2;  // of the step that makes such a change
  double felt = typical;
  for (std::size_t i = 0; i < slopes.rows; ++i) {
    const double scale = std::max(point.rows[i].scale, std::abs(point.rows[i].value));
    if (slopes(i, j) != 0 && scale > 0) felt = std::min(felt, feltChange * scale / std::abs(slopes(i, j)));
  }
  const double own = std::abs(point.x[j]);
  return own > negligible * felt ? own : felt;
}

// A column of the least-squares problem: the gradient of a constraint, of a bound, or of the objective (row 0).
struct Column {
  Vector direction;
  std::size_t row = 0;
  double weight = 1;  // the row's multiplier for one unit of this column
  std::optional<std::size_t> unknown;
  double end = 0;
};

void addRowColumns(const Problem& problem, const Point& point, const Linearisation& model, const Matrix& slopes,
                   double reach, std::vector<Column>& columns) {
  columns.push_back({{slopes.row(0).begin(), slopes.row(0).end()}});
  for (std::size_t i = 1; i < problem.rows(); ++i) {
    const Residual& row = point.rows[i];
    const double length = norm(slopes.row(i));
    const bool touches =
        row.value >= -std::max({reach * length * model.rowSizes[i], noiseBand * row.noise, tolerance(row)});
    if (length == 0 || (!problem.isEquation(i) && !touches)) continue;
    // An equation's multiplier may have either sign, so the small difference between two nearly equal gradients of it
    // could be blown up to cancel anything. A nearby gradient is used only if it really differs.
    const double likeness = dot(slopes.row(i), model.slopes.row(i)) / (length * norm(model.slopes.row(i)));
    if (problem.isEquation(i) && &slopes != &model.slopes && likeness > 1 - std::max(reach, exactActiveTolerance))
      continue;
    for (const double sign : {1.0, -1.0}) {
      if (sign < 0 && !problem.isEquation(i)) continue;
      Column column{{slopes.row(i).begin(), slopes.row(i).end()}, i, sign / length};
      for (double& entry : column.direction) entry *= column.weight;
      columns.push_back(std::move(column));
    }
  }
}

void addBoundColumns(const Problem& problem, const Point& point, const Linearisation& model, double reach,
                     std::vector<Column>& columns) {
  for (std::size_t j = 0; j < problem.unknowns(); ++j) {
    for (const double sign : {-1.0, 1.0}) {
      const double end = sign < 0 ? problem.ranges()[j].low : problem.ranges()[j].high;
      if (std::abs(point.x[j] - end) > reach * model.sizes[j]) continue;
      Column column{.direction = Vector(problem.unknowns()), .unknown = j, .end = end};
      column.direction[j] = sign;
      columns.push_back(std::move(column));
    }
  }
}

}  // namespace

double activeTolerance(const Point& point) {
  constexpr double widest = 1e-2;  // any more would take in constraints that plainly have room
  return std::clamp(std::sqrt(point.relativeNoise()), exactActiveTolerance, widest);
}

double gradientNoise(const Point& point) { return 2 * std::sqrt(point.relativeNoise()); }

Linearisation linearise(Problem& problem, const Point& point) {
  Linearisation model{.slopes = problem.evaluator().jacobian(point)};
  for (std::size_t j = 0; j < problem.unknowns(); ++j) {
    model.sizes.push_back(sizeOf(point, model.slopes, j, typicalSize(problem.ranges()[j])));
  }
  for (std::size_t i = 0; i < problem.rows(); ++i) {
    for (std::size_t j = 0; j < problem.unknowns(); ++j) model.slopes(i, j) *= model.sizes[j];
    const double scale = std::max(point.rows[i].scale, std::abs(point.rows[i].value));
    const double size = std::max((i == 0 ? leastObjectiveScale : 1) * scale, largestMagnitude(model.slopes.row(i)));
    model.rowSizes.push_back(size > 0 && std::isfinite(size) ? size : 1);
    for (double& slope : model.slopes.row(i)) slope = std::isfinite(size) ? slope / model.rowSizes[i] : 0;
  }
  return model;
}

Matrix slopesAt(Problem& problem, const Point& point, const Linearisation& model) {
  Matrix slopes = problem.evaluator().jacobian(point);
  for (std::size_t i = 0; i < slopes.rows; ++i) {
    for (std::size_t j = 0; j < slopes.columns; ++j) slopes(i, j) *= model.sizes[j] / model.rowSizes[i];
  }
  return slopes;
}

KktEstimate estimateMultipliers(const Problem& problem, const Point& point, const Linearisation& model, double reach,
                                std::span<const Matrix> nearby) {
  std::vector<Column> columns;
  addRowColumns(problem, point, model, model.slopes, reach, columns);
  for (const Matrix& slopes : nearby) addRowColumns(problem, point, model, slopes, reach, columns);
  addBoundColumns(problem, point, model, reach, columns);

  // The weighted columns should sum to zero. An extra row makes the weights of the objective's gradients sum to one.
  const std::size_t unknowns = problem.unknowns();
  const auto isObjective = [](const Column& column) { return column.row == 0 && !column.unknown; };
  Matrix matrix(unknowns + 1, columns.size());
  for (std::size_t k = 0; k < columns.size(); ++k) {
    for (std::size_t j = 0; j < unknowns; ++j) matrix(j, k) = columns[k].direction[j];
    matrix(unknowns, k) = isObjective(columns[k]) ? 1 : 0;
  }
  Vector target(unknowns + 1);
  target.back() = 1;
  const Vector shares = nonNegativeLeastSquares(matrix, target);
  Vector sums = times(matrix, shares);
  const double total = std::max(sums.back(), tiny);

  KktEstimate result{.multipliers = Vector(problem.rows())};
  for (std::size_t j = 0; j < unknowns; ++j) result.descent.push_back(-sums[j] / total);
  for (std::size_t k = 0; k < columns.size(); ++k) {
    const Column& column = columns[k];
    if (!column.unknown) result.multipliers[column.row] += shares[k] * column.weight / total;
    if (column.unknown && shares[k] > leastMultiplier * total) {
      result.active.unknowns.push_back(*column.unknown);
      result.ends.push_back(column.end);
    }
  }
  for (std::size_t i = problem.equations() + 1; i < problem.rows(); ++i) {
    if (result.multipliers[i] > leastMultiplier) result.active.rows.push_back(i);
  }
  return result;
}

std::vector<Vector> tangentBasis(const Problem& problem, const Linearisation& model, const ActiveSet& active) {
  const auto axis = [&](std::size_t j) {
    Vector direction(problem.unknowns());
    direction[j] = 1;
    return direction;
  };
  std::vector<Vector> basis;
  for (std::size_t j = 0; j < problem.unknowns(); ++j) {
    const bool fixed = problem.ranges()[j].low == problem.ranges()[j].high;
    if (fixed || std::ranges::count(active.unknowns, j) > 0) basis.push_back(axis(j));
  }
  for (std::size_t i = 1; i < problem.rows(); ++i) {
    if (!problem.isEquation(i) && std::ranges::count(active.rows, i) == 0) continue;
    extendBasis(basis, {model.slopes.row(i).begin(), model.slopes.row(i).end()}, dependenceTolerance);
  }
  const auto normals = static_cast<std::ptrdiff_t>(basis.size());
  // Axes that lie mostly in the tangent space are taken first, since they lose the fewest digits.
  constexpr double mostly = 0.5, barely = 0.05;
  for (const double least : {mostly, barely}) {
    for (std::size_t j = 0; j < problem.unknowns(); ++j) extendBasis(basis, axis(j), least);
  }
  return {basis.begin() + normals, basis.end()};
}

Point moved(Problem& problem, const Point& point, const Linearisation& model, const Vector& direction, double length) {
  Vector x = point.x;
  for (std::size_t j = 0; j < x.size(); ++j) x[j] += length * direction[j] * model.sizes[j];
  return problem.at(std::move(x));
}

}  // namespace camc::optimize
