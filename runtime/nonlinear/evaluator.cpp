#include "runtime/nonlinear/evaluator.h"

namespace camc::nonlinear {
namespace {

// A Jacobian from formulas costs about this many evaluations.
constexpr double jacobianCost = 3;
// From this cost on, differences are forward rather than central, which halves the evaluations.
constexpr double oneSidedCost = 3e6;

// The step of a difference, as a share of the unknown. The least is about the cube root of epsilon, which balances
// rounding against curvature. For an estimate it grows with the root of the noise, until curvature would spoil it.
constexpr double leastStep = 1e-5;
constexpr double stepPerRootOfNoise = 0.3;
constexpr double longestStep = 0.02;
// An unknown below this share of its typical size may be too small to set the step.
constexpr double smallUnknown = 1e-3;
// A change below this share of a row's scale has too few digits for a slope.
constexpr double leastChange = 1e3 * epsilon;
// If the slopes on the two sides differ by this factor, the steeper has crossed a discontinuity.
constexpr double cliffRatio = 4;

bool allFinite(std::span<const double> values) {
  return std::ranges::all_of(values, [](double value) { return std::isfinite(value); });
}

// Whether a step was lost in the rounding of every row, as it is for an unknown that is very nearly zero.
bool isLost(const Point& from, const Point& to) {
  for (std::size_t i = 0; i < from.rows.size(); ++i) {
    if (!(std::abs(to.rows[i].value - from.rows[i].value) <= leastChange * from.rows[i].scale)) return false;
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
    work_ += (isExpensive() ? 1 : jacobianCost) * system_.cost + static_cast<double>(slopes.entries.size());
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
  const double share = std::clamp(stepPerRootOfNoise * std::sqrt(point.relativeNoise()), leastStep, longestStep);
  const double typical = typicalSize(range(unknown));
  double step = share * std::abs(point.x[unknown]);
  Point above = moved(step);
  if (step < smallUnknown * share * typical && isLost(point, above)) above = moved(step = share * typical);

  const bool aboveServes = above.x[unknown] != point.x[unknown] && allFinite(measure(above));
  if (!aboveServes) above = point;
  Point below = aboveServes && system_.cost > oneSidedCost ? point : moved(-step);
  if (!allFinite(measure(below))) below = point;

  Vector slopes = measure(above);
  const Vector middle = measure(point), lower = measure(below);
  const double up = above.x[unknown] - point.x[unknown], down = point.x[unknown] - below.x[unknown];
  const bool longSteps = point.isNoisy();
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    const double ahead = (slopes[i] - middle[i]) / up, behind = (middle[i] - lower[i]) / down;
    slopes[i] = (slopes[i] - lower[i]) / (up + down);
    // A long step may cross a discontinuity, as where a spring winds tight. Then only the other side counts.
    if (longSteps && std::abs(ahead) > cliffRatio * std::abs(behind)) slopes[i] = behind;
    if (longSteps && std::abs(behind) > cliffRatio * std::abs(ahead)) slopes[i] = ahead;
    if (!std::isfinite(slopes[i])) slopes[i] = 0;
  }
  return slopes;
}

}  // namespace camc::nonlinear
