#include "runtime/nonlinear/grid.h"

#include <array>

#include "runtime/nonlinear/tolerance.h"

namespace camc::nonlinear {
namespace {

// An expensive function's unbounded range is searched this many decades to each side of its typical size, by stage.
constexpr std::array<double, 8> reaches = {1, 2, 3, 4.5, 6, 9, 13, 18};
// Beside zero, geometric points reach down to this share of a cell or of the range.
constexpr double closestToZero = 1e-9;
// Points closer than this share of their size differ only by rounding.
constexpr double samePoint = 1e-13;

bool isSparse(int cells) { return cells < coarseCells; }

void addEven(std::vector<double>& points, double low, double high, int cells) {
  for (int i = 0; i < cells; ++i) points.push_back(low + (high - low) * (static_cast<double>(i) / cells));
  points.push_back(high);
}

// An expensive function's few points are shared between even and geometric spacing.
void addSparse(std::vector<double>& points, const Range& range, int cells, int stage) {
  constexpr double cellsPerDecadePoint = 10;  // keeps the geometric points fewer than the even ones
  const double largest = std::max(std::abs(range.low), std::abs(range.high));
  const double smallest = range.low > 0 ? range.low : range.high < 0 ? -range.high : 0;
  const double cell = (range.high - range.low) / cells;
  addEven(points, range.low, range.high, cells);
  if (smallest > 0 && smallest < cell / 2) addGeometric(points, 0, 2 * smallest, cell, cells / cellsPerDecadePoint);
  if (smallest == 0 && stage > 0) addGeometric(points, 0, closestToZero * largest, cell, 1);
}

void addFinite(std::vector<double>& points, const Range& range, int cells) {
  const double cell = (range.high - range.low) / cells;
  const bool fine = cells > coarseCells;
  // Within this many cells of zero, even spacing is too coarse for the size of the values.
  constexpr double cellsNearZero = 30;
  constexpr double cellsPerDecadePoint = 250;  // keeps the geometric points a small part of the grid
  constexpr double perUnusualDecade = 0.2;     // down there, only a change of sign is looked for
  if (std::max(range.low, -range.high) < cellsNearZero * cell) {
    // However wide the cells are, values of everyday size are sampled too.
    addGeometric(points, 0, closestToZero * std::min(cell, 1.0), cellsNearZero * cell,
                 std::max(1.0, cells / cellsPerDecadePoint));
    if (fine) addGeometric(points, 0, tiny, closestToZero * cell, perUnusualDecade);
  }
  // Formulas often have a pole at an end of the range, with a root just inside it.
  const double closestToEnd = (fine ? 1e-8 : 1e-2) * cell;
  for (const double end : {range.low, range.high}) addGeometric(points, end, closestToEnd, cell / 2, 1);
  // Around the designer's guess, even roots that are very close together must be told apart.
  constexpr double closestToGuess = 1e-6, cellsNearGuess = 10, perDecadeNearGuess = 4;
  if (range.near && fine)
    addGeometric(points, *range.near, closestToGuess * cell, cellsNearGuess * cell, perDecadeNearGuess);
  addEven(points, range.low, range.high, cells);
}

void addUnbounded(std::vector<double>& points, const Range& range, int cells) {
  // The usual sizes span 72 decades with both signs, and get about half of the points. The rest are sampled thinly.
  constexpr double cellsPerDecadePoint = 160, fewestPerDecade = 3, unusualThinning = 30;
  const double perDecade = std::max(fewestPerDecade, cells / cellsPerDecadePoint);
  addGeometric(points, 0, smallestUsualSize, largestUsualSize, perDecade);
  addGeometric(points, 0, tiny, smallestUsualSize, perDecade / unusualThinning);
  addGeometric(points, 0, largestUsualSize, huge, perDecade / unusualThinning);
  // Around an end or the guess, as shares of its size: fully from `close` to `far`, and thinly down to near rounding.
  constexpr double closest = 1e-12, close = 1e-4, far = 10, closeThinning = 8;
  for (const double centre : {range.low, range.high, range.near.value_or(0)}) {
    if (centre == 0 || std::isinf(centre)) continue;
    addGeometric(points, centre, close * std::abs(centre), far * std::abs(centre), perDecade);
    addGeometric(points, centre, closest * std::abs(centre), close * std::abs(centre), perDecade / closeThinning);
  }
}

// Extreme values can make a simulation very slow, so they are tried last.
void addUnboundedSparse(std::vector<double>& points, const Range& range, int stage) {
  const double origin = std::clamp(0.0, range.low, range.high);
  double anchor = std::abs(range.near.value_or(origin) - origin);
  if (anchor == 0) anchor = origin != 0 ? std::abs(origin) : 1;
  const int halfDecades = static_cast<int>(2 * reaches.at(stage));
  // Half decades within one decade of the anchor, and whole decades beyond.
  for (int i = -halfDecades; i <= halfDecades; ++i) {
    if (std::abs(i) > 2 && i % 2 != 0) continue;
    const double distance = anchor * std::pow(10.0, i / 2.0);
    points.insert(points.end(), {origin - distance, origin + distance});
  }
}

}  // namespace

int gridStages(const Range& range, int cells) {
  if (!isSparse(cells)) return 1;
  return isFinite(range) ? 2 : static_cast<int>(reaches.size());
}

std::vector<double> gridPoints(const Range& range, int cells, int stage) {
  std::vector<double> points = {0, range.low, range.high, range.near.value_or(0)};
  if (isFinite(range)) {
    isSparse(cells) ? addSparse(points, range, cells, stage) : addFinite(points, range, cells);
  } else {
    isSparse(cells) ? addUnboundedSparse(points, range, stage) : addUnbounded(points, range, cells);
  }
  keepWithin(points, range.low, range.high);
  return points;
}

void addGeometric(std::vector<double>& points, double centre, double nearest, double farthest, double perDecade) {
  const double factor = std::pow(10.0, 1 / perDecade);
  const double end = std::min(farthest, huge);
  for (double distance = std::max(nearest, tiny); distance < end; distance *= factor) {
    points.insert(points.end(), {centre - distance, centre + distance});
  }
}

void keepWithin(std::vector<double>& points, double low, double high) {
  std::erase_if(points, [&](double x) { return !(x >= low && x <= high) || std::isinf(x); });
  // Most of the points are the even ones, which come last and in order already, so only the rest are sorted.
  const auto sortedTail = std::is_sorted_until(points.rbegin(), points.rend(), std::greater<>()).base();
  std::sort(points.begin(), sortedTail);
  std::inplace_merge(points.begin(), sortedTail, points.end());
  // Two points that differ only by rounding would hide a dip between their neighbours.
  const auto same = [&](double a, double b) { return b - a <= samePoint * std::abs(b) && (b != high || a == b); };
  points.erase(std::unique(points.begin(), points.end(), same), points.end());
}

}  // namespace camc::nonlinear
