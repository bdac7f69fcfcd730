#include "runtime/roots/isolation.h"

#include "runtime/nonlinear/convergence.h"
#include "runtime/nonlinear/dogleg.h"

namespace camc::roots {
namespace {

using nonlinear::epsilon;
using nonlinear::infinity;
using nonlinear::largestMagnitude;
using nonlinear::Matrix;
using nonlinear::Residual;

bool isAsGood(const Point& trial, const Point& point) {
  for (std::size_t i = 0; i < point.rows.size(); ++i) {
    const Residual& row = trial.rows[i];
    const double allowed = std::max(std::abs(point.rows[i].value), 4 * epsilon * row.scale);
    if (!(std::abs(row.value) <= allowed)) return false;
  }
  return true;
}

std::vector<std::size_t> involved(const std::vector<Vector>& directions) {
  std::vector<std::size_t> indices;
  for (std::size_t j = 0; !directions.empty() && j < directions.front().size(); ++j) {
    if (std::ranges::any_of(directions, [&](const Vector& v) { return std::abs(v[j]) > 1e-4; })) indices.push_back(j);
  }
  return indices;
}

// Whether the rows can be met again after a step along `direction`, with its leading unknown held there.
bool continuesAlong(Evaluator& evaluator, const Point& root, const Vector& sizes, const Vector& direction,
                    double step) {
  const auto leading = static_cast<std::size_t>(
      std::ranges::max_element(direction, {}, [](double entry) { return std::abs(entry); }) - direction.begin());
  Vector x = root.x;
  for (std::size_t j = 0; j < x.size(); ++j) x[j] += step * direction[j] * sizes[j];
  const double wanted = x[leading];
  Point moved = evaluator.at(std::move(x));
  if (!moved.defined() || moved.x[leading] != wanted) return false;
  moved = solveByDogleg(evaluator, std::move(moved), {.steps = evaluator.isExpensive() ? 4 : 60, .pinned = leading});
  return unmetRows(evaluator, moved).empty();
}

// Where a descent ends after a push away from the root, if that is not the root again. This sees a plateau from its
// corner, where the slopes do not show it.
std::optional<Vector> driftAfterPush(Evaluator& evaluator, const Point& root, const Vector& sizes, double push) {
  Vector x = root.x;
  for (std::size_t j = 0; j < x.size(); ++j)
    x[j] += push * sizes[j] * (1 + 0.5 * std::sin(2.4 * static_cast<double>(j)));
  Point end = evaluator.at(std::move(x));
  if (!end.defined()) return std::nullopt;
  end = solveByDogleg(evaluator, std::move(end), {.steps = 20});
  Vector drift(sizes.size());
  for (std::size_t j = 0; j < drift.size(); ++j) drift[j] = (end.x[j] - root.x[j]) / sizes[j];
  const double length = largestMagnitude(drift);
  if (length < 0.01 * std::abs(push) || !std::ranges::all_of(end.rows, nonlinear::holds)) return std::nullopt;
  for (double& entry : drift) entry /= length;
  return drift;
}

// Far out, terms that cancel are so large that any two sides agree to a share of them.
bool holdsOnlyByRounding(const Point& root) { return exceedsLogRatio(root, 0.1) || largestMagnitude(root.x) > 1e50; }

// Whether a row that is zero here leaves zero by the smallest of numbers, as the unknowns shrink.
bool hasUnderflowed(Evaluator& evaluator, const Point& root, std::size_t row) {
  double zero = 0, beyond = -1000, miss = infinity;  // as powers of two
  for (int step = 0; step < 28 && !evaluator.isExpensive(); ++step) {
    const double middle = (zero + beyond) / 2;
    Vector x = root.x;
    for (double& entry : x) entry *= std::exp2(middle);
    const double value = evaluator.at(std::move(x)).rows[row].value;
    (value == 0 ? zero : beyond) = middle;
    if (value != 0) miss = std::abs(value);
  }
  return miss < 1e-290;
}

// Whether a row has a slope, but one lost in its rounding, or has underflowed on the way here.
bool hasFadingRow(Evaluator& evaluator, const Point& root, const Matrix& slopes) {
  for (std::size_t i = 0; i < slopes.rows; ++i) {
    const double steepest = largestMagnitude(slopes.row(i));
    if (steepest > 0 && steepest < 1e-9) return true;
    if (root.rows[i].scale < 1e-290 && hasUnderflowed(evaluator, root, i)) return true;
  }
  return false;
}

// How each row changes, as a share of its size, when each unknown changes by its own size.
Matrix relativeSlopes(Evaluator& evaluator, const Point& point, std::span<const double> sizes) {
  Matrix slopes = evaluator.jacobian(point);
  for (std::size_t i = 0; i < slopes.rows; ++i) {
    for (std::size_t j = 0; j < slopes.columns; ++j) slopes(i, j) *= sizes[j];
    const double size = std::max(point.rows[i].scale, largestMagnitude(slopes.row(i)));
    for (double& slope : slopes.row(i)) slope = size > 0 && std::isfinite(size) ? slope / size : 0;
  }
  return slopes;
}

}  // namespace

Point withExactZeros(Evaluator& evaluator, Point point) {
  if (evaluator.isExpensive()) return point;
  const auto tryZeroing = [&](const auto& isChosen) {
    Vector x = point.x;
    for (std::size_t j = 0; j < x.size(); ++j) x[j] = isChosen(j) ? 0 : x[j];
    if (x == point.x) return;
    Point trial = evaluator.at(x);
    if (trial.x == x && isAsGood(trial, point)) point = std::move(trial);
  };
  const auto isBelow = [&](std::size_t j, double share) {
    return std::abs(point.x[j]) < share * typicalSize(evaluator.range(j));
  };
  for (const double share : {1e-2, 1e-5, 1e-8, 1e-13}) tryZeroing([&](std::size_t j) { return isBelow(j, share); });
  for (std::size_t k = 0; k < point.x.size(); ++k)
    tryZeroing([&](std::size_t j) { return j == k && isBelow(j, 1e-2); });
  return point;
}

std::optional<Continuum> continuumThrough(Evaluator& evaluator, const Point& root, Effort effort) {
  const Vector sizes = evaluator.sizesAt(root.x);
  const Matrix slopes = relativeSlopes(evaluator, root, sizes);
  const double suspicion = std::max(1e-4, root.relativeNoise());
  const double step = std::clamp(30 * root.relativeNoise(), 0.01, 0.3);

  std::vector<Vector> directions = nullSpace(slopes, suspicion);
  std::erase_if(directions, [&](const Vector& direction) {
    return !continuesAlong(evaluator, root, sizes, direction, step) &&
           !continuesAlong(evaluator, root, sizes, direction, -step);
  });
  if (directions.empty() && effort == Effort::Full && !evaluator.isExpensive()) {
    for (const double push : {step, -step}) {
      const auto drift = driftAfterPush(evaluator, root, sizes, push);
      if (drift && continuesAlong(evaluator, root, sizes, *drift, step)) directions.push_back(*drift);
    }
  }
  if (directions.empty()) return std::nullopt;

  Continuum continuum{involved(directions), involved(nullSpace(transposed(slopes), 2 * suspicion))};
  // At a corner, the rows to blame are those whose slope forbids the way that is in fact free.
  if (continuum.dependentRows.empty()) continuum.dependentRows = involved({times(slopes, directions.front())});
  continuum.fading = holdsOnlyByRounding(root) || hasFadingRow(evaluator, root, slopes);
  return continuum;
}

}  // namespace camc::roots
