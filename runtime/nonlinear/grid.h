// Where one unknown is sampled: evenly over a finite range, and in fans that thin out by decades from zero, from the
// ends and from `near`, since in SI units a root may be of any size.
#pragma once

#include <vector>

#include "runtime/nonlinear/system.h"

namespace camc::nonlinear {

// A grid of this many cells is coarse: it leaves out the finest detail. One of fewer is sparse, and comes in stages.
constexpr int coarseCells = 100;
// Even an expensive function is worth this many.
constexpr int fewestCells = 12;

// Ever larger sets of points, each in rising order. A search stops after the first set that shows a root.
int gridStages(const Range& range, int cells);
std::vector<double> gridPoints(const Range& range, int cells, int stage);

// Adds `centre` plus and minus distances from `nearest` to `farthest`.
void addGeometric(std::vector<double>& points, double centre, double nearest, double farthest, double perDecade);

// Sorts, and drops repeats and what is outside [low, high].
void keepWithin(std::vector<double>& points, double low, double high);

}  // namespace camc::nonlinear
