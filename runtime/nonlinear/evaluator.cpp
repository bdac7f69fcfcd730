#include "runtime/nonlinear/evaluator.h"

namespace camc::nonlinear {
namespace {

// A Jacobian from formulas costs about this many evaluations.
constexpr double jacobianCost = 3;
// From this cost on, differences are forward rather than central, which halves the evaluations.
constexpr double oneSidedCost = 3e6;

// For each row. Very many cheap rows are quicker to compute again than to keep.
constexpr double leastCachedCost = 1000;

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

double shareToStep(const Point& point) {
  return std::clamp(stepPerRootOfNoise * std::sqrt(point.relativeNoise()), leastStep, longestStep);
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
  charge(callOverhead);
  Budget::demand();
  if (!allFinite(point.x)) {
    for (Residual& row : point.rows) row.value = NAN;
  } else if (const auto known = cache_.find(point.x); known != cache_.end()) {
    point.rows = known->second;
  } else {
    const double before = system_.workDone ? system_.workDone() : 0;
    system_.evaluate(point.x, point.rows);
    charge(system_.cost);
    if (system_.workDone) Budget::spend(std::max(0.0, system_.workDone() - before - system_.cost));
    if (isExpensive() && system_.cost > leastCachedCost * static_cast<double>(system_.rows))
      cache_.emplace(point.x, point.rows);
  }
  return point;
}

Vector Evaluator::sizesAt(std::span<const double> x) const {
  Vector sizes(x.size());
  for (std::size_t j = 0; j < x.size(); ++j) sizes[j] = x[j] != 0 ? std::abs(x[j]) : typicalSize(range(j));
  return sizes;
}

const SharedPattern& Evaluator::pattern() {
  if (!pattern_) pattern_ = system_.pattern ? system_.pattern : fullPattern(system_.rows, unknowns());
  return pattern_;
}

SparseMatrix Evaluator::sparseJacobian(const Point& point) {
  SparseMatrix slopes(pattern());
  std::ranges::fill(slopes.entries, NAN);
  if (system_.differentiate) {
    system_.differentiate(point.x, slopes.entries);
    charge((isExpensive() ? 1 : jacobianCost) * system_.cost + static_cast<double>(slopes.entries.size()));
  }
  fillByDifferences(point, valuesOf, slopes);
  return slopes;
}

void Evaluator::fillByDifferences(const Point& point, const Measure& measure, SparseMatrix& slopes) {
  if (allFinite(slopes.entries)) return;
  std::vector<std::size_t> origins;
  const Pattern byColumn = transposed(*slopes.pattern, origins);
  const auto isKnown = [&](std::size_t j) {
    return std::ranges::all_of(std::span(origins).subspan(byColumn.starts[j], byColumn.row(j).size()),
                               [&](std::size_t k) { return std::isfinite(slopes.entries[k]); });
  };
  Vector steps(unknowns(), 1);
  for (std::vector<std::size_t>& group : independentColumns(*slopes.pattern)) {
    std::erase_if(group, isKnown);
    if (group.empty()) continue;
    const Vector changes = group.size() == 1 ? differences(point, group.front(), measure)
                                             : differencesOfGroup(point, group, measure, steps);
    for (const std::size_t j : group) {
      for (std::size_t k = byColumn.starts[j]; k < byColumn.starts[j + 1]; ++k) {
        double& slope = slopes.entries[origins[k]];
        if (!std::isfinite(slope)) slope = changes[byColumn.indices[k]] / steps[j];
        if (!std::isfinite(slope)) slope = 0;
      }
    }
  }
}

// The change of each row when all the unknowns of the group move, each by its entry of `steps`, which this sets.
Vector Evaluator::differencesOfGroup(const Point& point, std::span<const std::size_t> group, const Measure& measure,
                                     Vector& steps) {
  const auto moved = [&](double share) {
    Vector x = point.x;
    for (const std::size_t j : group) x[j] += share * (x[j] != 0 ? std::abs(x[j]) : typicalSize(range(j)));
    const Point beside = at(std::move(x));
    return beside.defined() ? beside : point;
  };
  const Point above = moved(shareToStep(point)), below = moved(-shareToStep(point));
  for (const std::size_t j : group) steps[j] = above.x[j] - below.x[j];
  Vector changes = measure(above);
  std::ranges::transform(changes, measure(below), changes.begin(), std::minus<>());
  return changes;
}

Vector Evaluator::differences(const Point& point, std::size_t unknown, const Measure& measure) {
  const auto moved = [&](double step) {
    Vector x = point.x;
    x[unknown] += step;
    return x[unknown] == point.x[unknown] ? point : at(std::move(x));
  };
  const double share = shareToStep(point);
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
