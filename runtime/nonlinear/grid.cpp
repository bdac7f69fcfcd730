#include "runtime/nonlinear/grid.h"

#include <array>

#include "runtime/nonlinear/tolerance.h"

namespace camc::nonlinear {
namespace {

// The decades on each side of its anchor that a dear function's endless range is searched over, stage by stage.
constexpr std::array<double, 8> reaches = {1, 2, 3, 4.5, 6, 9, 13, 18};

bool isSparse(int cells) { return cells < coarseCells; }

void addEven(std::vector<double>& points, double low, double high, int cells) {
  for (int i = 0; i < cells; ++i) points.push_back(low + (high - low) * (static_cast<double>(i) / cells));
  points.push_back(high);
}

// A dear function shares its few points between even and geometric spacing.
void addSparse(std::vector<double>& points, const Range& range, int cells, int stage) {
  const double largest = std::max(std::abs(range.low), std::abs(range.high));
  const double smallest = range.low > 0 ? range.low : range.high < 0 ? -range.high : 0;
  const double cell = (range.high - range.low) / cells;
  addEven(points, range.low, range.high, cells);
  if (smallest > 0 && smallest < cell / 2) addGeometric(points, 0, 2 * smallest, cell, cells / 10.0);
  if (smallest == 0 && stage > 0) addGeometric(points, 0, 1e-9 * largest, cell, 1);
}

void addFinite(std::vector<double>& points, const Range& range, int cells) {
  const double cell = (range.high - range.low) / cells;
  const bool fine = cells > coarseCells;
  if (std::max(range.low, -range.high) < 30 * cell) {
    // Of a range that is very many decades wide, the usual sizes too are seen.
    addGeometric(points, 0, std::min(1e-9 * cell, 1e-9), 30 * cell, std::max(1.0, cells / 250.0));
    if (fine) addGeometric(points, 0, 1e-300, 1e-9 * cell, 0.2);
  }
  for (const double end : {range.low, range.high}) addGeometric(points, end, (fine ? 1e-8 : 1e-2) * cell, cell / 2, 1);
  if (range.near && fine) addGeometric(points, *range.near, 1e-6 * cell, 10 * cell, 4);
  addEven(points, range.low, range.high, cells);
}

void addUnbounded(std::vector<double>& points, const Range& range, int cells) {
  const double perDecade = std::max(3.0, cells / 160.0);
  addGeometric(points, 0, 1e-18, 1e18, perDecade);
  addGeometric(points, 0, 1e-300, 1e-18, perDecade / 30);
  addGeometric(points, 0, 1e18, 1e300, perDecade / 30);
  for (const double centre : {range.low, range.high, range.near.value_or(0)}) {
    if (centre == 0 || std::isinf(centre)) continue;
    addGeometric(points, centre, 1e-4 * std::abs(centre), 10 * std::abs(centre), perDecade);
    addGeometric(points, centre, 1e-12 * std::abs(centre), 1e-4 * std::abs(centre), perDecade / 8);
  }
}

// Extreme values can make a simulation very slow, so they are tried last.
void addUnboundedSparse(std::vector<double>& points, const Range& range, int stage) {
  const double origin = std::clamp(0.0, range.low, range.high);
  double anchor = std::abs(range.near.value_or(origin) - origin);
  if (anchor == 0) anchor = origin != 0 ? std::abs(origin) : 1;
  const int halfDecades = static_cast<int>(2 * reaches.at(stage));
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
  const double end = std::min(farthest, 1e300);
  for (double distance = std::max(nearest, 1e-300); distance < end; distance *= factor) {
    points.insert(points.end(), {centre - distance, centre + distance});
  }
}

void keepWithin(std::vector<double>& points, double low, double high) {
  std::erase_if(points, [&](double x) { return !(x >= low && x <= high) || std::isinf(x); });
  // The even points come last and in order, and are most of the work.
  const auto sortedTail = std::is_sorted_until(points.rbegin(), points.rend(), std::greater<>()).base();
  std::sort(points.begin(), sortedTail);
  std::inplace_merge(points.begin(), sortedTail, points.end());
  // Two points that differ only by rounding would hide a dip between their neighbours.
  const auto same = [&](double a, double b) { return b - a <= 1e-13 * std::abs(b) && (b != high || a == b); };
  points.erase(std::unique(points.begin(), points.end(), same), points.end());
}

}  // namespace camc::nonlinear
