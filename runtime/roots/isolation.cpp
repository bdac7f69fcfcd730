#include "runtime/roots/isolation.h"

#include <array>

#include "runtime/nonlinear/convergence.h"
#include "runtime/nonlinear/dogleg.h"

namespace camc::roots {
namespace {

using nonlinear::infinity;
using nonlinear::largestMagnitude;
using nonlinear::Residual;
using nonlinear::SparseMatrix;

bool isAsGood(const Point& trial, const Point& point) {
  for (std::size_t i = 0; i < point.rows.size(); ++i) {
    const Residual& row = trial.rows[i];
    const double allowed = std::max(std::abs(point.rows[i].value), nonlinear::roundingError * row.scale);
    if (!(std::abs(row.value) <= allowed)) return false;
  }
  return true;
}

// The indices at which some of the directions, whose largest entries are about one, has a real part.
std::vector<std::size_t> involved(const std::vector<Vector>& directions) {
  constexpr double leastEntry = 1e-4;
  std::vector<std::size_t> indices;
  for (std::size_t j = 0; !directions.empty() && j < directions.front().size(); ++j) {
    if (std::ranges::any_of(directions, [&](const Vector& v) { return std::abs(v[j]) > leastEntry; }))
      indices.push_back(j);
  }
  return indices;
}

// Whether the rows can be met again after a step along `direction`, with the unknown that moved most held fixed.
bool continuesAlong(Evaluator& evaluator, const Point& root, const Vector& sizes, const Vector& direction,
                    double step) {
  const auto leading = static_cast<std::size_t>(
      std::ranges::max_element(direction, {}, [](double entry) { return std::abs(entry); }) - direction.begin());
  Vector x = root.x;
  for (std::size_t j = 0; j < x.size(); ++j) x[j] += step * direction[j] * sizes[j];
  const double wanted = x[leading];
  Point moved = evaluator.at(std::move(x));
  if (!moved.defined() || moved.x[leading] != wanted) return false;
  const int steps = evaluator.isExpensive() ? 4 : 60;  // with a singular Jacobian, convergence is only linear
  moved = solveByDogleg(evaluator, std::move(moved), {.steps = steps, .pinned = leading});
  return unmetRows(evaluator, moved).empty();
}

// Pushes the point off the root and solves again. If that ends at a different root, gives the direction to it. This
// finds a plateau from its corner, where the Jacobian is regular.
std::optional<Vector> driftAfterPush(Evaluator& evaluator, const Point& root, const Vector& sizes, double push) {
  constexpr int steps = 20;            // ample to return to a simple root
  constexpr double leastDrift = 0.01;  // of the push; less is a return to the same root
  Vector x = root.x;
  for (std::size_t j = 0; j < x.size(); ++j)
    x[j] += push * sizes[j] * (1 + std::sin(nonlinear::goldenAngle * static_cast<double>(j)) / 2);
  Point end = evaluator.at(std::move(x));
  if (!end.defined()) return std::nullopt;
  end = solveByDogleg(evaluator, std::move(end), {.steps = steps});
  Vector drift(sizes.size());
  for (std::size_t j = 0; j < drift.size(); ++j) drift[j] = (end.x[j] - root.x[j]) / sizes[j];
  const double length = largestMagnitude(drift);
  if (length < leastDrift * std::abs(push) || !std::ranges::all_of(end.rows, nonlinear::holds)) return std::nullopt;
  for (double& entry : drift) entry /= length;
  return drift;
}

// At absurdly large values, terms that cancel make the tolerance so wide that sides which plainly differ pass it.
bool holdsOnlyByRounding(const Point& root) {
  constexpr double plainLogRatio = 0.1, absurdSize = 1e50;
  return exceedsLogRatio(root, plainLogRatio) || largestMagnitude(root.x) > absurdSize;
}

// Whether a row is zero only by underflow. The unknowns are scaled down until it is not zero, by bisection. If its
// first value is then among the smallest numbers there are, it had underflowed.
bool hasUnderflowed(Evaluator& evaluator, const Point& root, std::size_t row) {
  constexpr double smallestExponent = -1000;  // of two: nearly the whole range of a double
  constexpr int bisections = 28;              // find the scale to a few parts in a million
  double zero = 0, beyond = smallestExponent, miss = infinity;
  for (int step = 0; step < bisections && !evaluator.isExpensive(); ++step) {
    const double middle = (zero + beyond) / 2;
    Vector x = root.x;
    for (double& entry : x) entry *= std::exp2(middle);
    const double value = evaluator.at(std::move(x)).rows[row].value;
    (value == 0 ? zero : beyond) = middle;
    if (value != 0) miss = std::abs(value);
  }
  return miss < nonlinear::nearlyZero;
}

// Whether a row has underflowed, or is on an asymptote: it has a slope, but one too small to matter.
bool hasFadingRow(Evaluator& evaluator, const Point& root, const SparseMatrix& slopes) {
  constexpr double leastSlope = 1e-9;
  for (std::size_t i = 0; i < slopes.rows(); ++i) {
    const double steepest = largestMagnitude(slopes.row(i));
    if (steepest > 0 && steepest < leastSlope) return true;
    if (root.rows[i].scale < nonlinear::nearlyZero && hasUnderflowed(evaluator, root, i)) return true;
  }
  return false;
}

// How each row changes, as a share of its size, when each unknown changes by its own size.
SparseMatrix relativeSlopes(Evaluator& evaluator, const Point& point, std::span<const double> sizes) {
  SparseMatrix slopes = evaluator.sparseJacobian(point);
  slopes.scaleColumns(sizes);
  for (std::size_t i = 0; i < slopes.rows(); ++i) {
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
  // All unknowns below each share of their typical size are tried together, and then each alone. A multiple root at
  // zero is approached only roughly, so the first share is wide.
  constexpr std::array shares = {1e-2, 1e-5, 1e-8, 1e-13};
  for (const double share : shares) tryZeroing([&](std::size_t j) { return isBelow(j, share); });
  // In a large system, trying each would cost more than solving it did.
  for (std::size_t k = 0; k < point.x.size() && !evaluator.system().isLarge(); ++k)
    tryZeroing([&](std::size_t j) { return j == k && isBelow(j, shares.front()); });
  return point;
}

std::optional<Continuum> continuumThrough(Evaluator& evaluator, const Point& root, Effort effort) {
  const Vector sizes = evaluator.sizesAt(root.x);
  const SparseMatrix slopes = relativeSlopes(evaluator, root, sizes);
  // Generous, since a false suspicion only costs the test that follows.
  constexpr double singularSlope = 1e-4;
  // The step to a further root, as a share of the unknowns: wider than a multiple root, and well clear of the noise.
  constexpr double leastStep = 0.01, stepPerNoise = 30, longestStep = 0.3;
  const double suspicion = std::max(singularSlope, root.relativeNoise());
  const double step = std::clamp(stepPerNoise * root.relativeNoise(), leastStep, longestStep);

  std::vector<Vector> directions = nullSpace(slopes, suspicion);
  std::erase_if(directions, [&](const Vector& direction) {
    return !continuesAlong(evaluator, root, sizes, direction, step) &&
           !continuesAlong(evaluator, root, sizes, direction, -step);
  });
  if (directions.empty() && effort != Effort::Quick && !evaluator.isExpensive()) {
    for (const double push : {step, -step}) {
      const auto drift = driftAfterPush(evaluator, root, sizes, push);
      if (drift && continuesAlong(evaluator, root, sizes, *drift, step)) directions.push_back(*drift);
    }
  }
  if (directions.empty()) return std::nullopt;

  Continuum continuum{involved(directions), involved(nullSpace(transposed(slopes), 2 * suspicion))};
  // At a corner the Jacobian is regular. The rows to blame are then those whose slope is not zero along the free
  // direction.
  if (continuum.dependentRows.empty()) continuum.dependentRows = involved({times(slopes, directions.front())});
  continuum.fading = holdsOnlyByRounding(root) || hasFadingRow(evaluator, root, slopes);
  return continuum;
}

}  // namespace camc::roots
