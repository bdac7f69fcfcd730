#include "runtime/nonlinear/evaluator.h"

namespace camc::nonlinear {
namespace {

// What a call costs beyond the formula itself.
constexpr double callOverhead = 100;
// From this cost on, a slope is taken from one side only.
constexpr double oneSidedCost = 3e6;

bool allFinite(std::span<const double> values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

// Whether a step was lost in the rounding of every row, as it is for an unknown that is very nearly zero.
bool isLost(const Point& from, const Point& to) {
  for (std::size_t i = 0; i < from.rows.size(); ++i) {
    if (!(std::abs(to.rows[i].value - from.rows[i].value) <= 1e3 * epsilon * from.rows[i].scale)) return false;
  }
  return true;
}

}  // namespace

double Point::relativeNoise() const {
  double largest = 0;
  for (const Residual& row : rows) {
    if (row.noise > 0) largest = std::max(largest, row.noise / std::max(row.scale, row.noise));
  }
  return largest;
}

Vector valuesOf(const Point& point) {
  Vector values(point.rows.size());
  std::ranges::transform(point.rows, values.begin(), &Residual::value);
  return values;
}

Point Evaluator::at(Vector x) {
  Point point{std::move(x), std::vector<Residual>(system_.rows)};
  for (std::size_t j = 0; j < unknowns(); ++j) point.x[j] = std::clamp(point.x[j], range(j).low, range(j).high);
  work_ += callOverhead;
  if (!allFinite(point.x)) {
    for (Residual& row : point.rows) row.value = NAN;
  } else if (const auto known = cache_.find(point.x); known != cache_.end()) {
    point.rows = known->second;
  } else {
    system_.evaluate(point.x, point.rows);
    work_ += system_.cost;
    if (isExpensive()) cache_.emplace(point.x, point.rows);
  }
  return point;
}

Vector Evaluator::sizesAt(std::span<const double> x) const {
  Vector sizes(x.size());
  for (std::size_t j = 0; j < x.size(); ++j) sizes[j] = x[j] != 0 ? std::abs(x[j]) : typicalSize(range(j));
  return sizes;
}

Matrix Evaluator::jacobian(const Point& point) {
  Matrix slopes(system_.rows, unknowns());
  std::ranges::fill(slopes.entries, NAN);
  if (system_.differentiate) {
    system_.differentiate(point.x, slopes.entries);
    work_ += (isExpensive() ? 1 : 3) * system_.cost + static_cast<double>(slopes.entries.size());
  }
  for (std::size_t j = 0; j < slopes.columns; ++j) {
    Vector column;
    for (std::size_t i = 0; i < slopes.rows; ++i) {
      if (std::isfinite(slopes(i, j))) continue;
      if (column.empty()) column = differences(point, j, valuesOf);
      slopes(i, j) = column[i];
    }
  }
  return slopes;
}

Vector Evaluator::differences(const Point& point, std::size_t unknown,
                              const std::function<Vector(const Point&)>& measure) {
  const auto moved = [&](double step) {
    Vector x = point.x;
    x[unknown] += step;
    return x[unknown] == point.x[unknown] ? point : at(std::move(x));
  };
  // An estimate is rough below its stated error, and the step must reach well past that.
  const double share = std::clamp(0.3 * std::sqrt(point.relativeNoise()), 1e-5, 0.02);
  const double typical = typicalSize(range(unknown));
  double step = share * std::abs(point.x[unknown]);
  Point above = moved(step);
  if (step < 1e-3 * share * typical && isLost(point, above)) above = moved(step = share * typical);

  const bool aboveServes = above.x[unknown] != point.x[unknown] && allFinite(measure(above));
  if (!aboveServes) above = point;
  Point below = aboveServes && system_.cost > oneSidedCost ? point : moved(-step);
  if (!allFinite(measure(below))) below = point;

  Vector slopes = measure(above);
  const Vector middle = measure(point), lower = measure(below);
  const double up = above.x[unknown] - point.x[unknown], down = point.x[unknown] - below.x[unknown];
  const bool longSteps = point.relativeNoise() > 1e-9;
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    const double ahead = (slopes[i] - middle[i]) / up, behind = (middle[i] - lower[i]) / down;
    slopes[i] = (slopes[i] - lower[i]) / (up + down);
    // A long step may cross a cliff on one side, such as a spring winding tight, and then only the other side counts.
    if (longSteps && std::abs(ahead) > 4 * std::abs(behind)) slopes[i] = behind;
    if (longSteps && std::abs(behind) > 4 * std::abs(ahead)) slopes[i] = ahead;
    if (!std::isfinite(slopes[i])) slopes[i] = 0;
  }
  return slopes;
}

}  // namespace camc::nonlinear
