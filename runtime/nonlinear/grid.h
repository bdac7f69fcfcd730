// The points at which one unknown is sampled. A finite range gets even cells. But in SI units the answer may be of any
// size, so there are also points at geometrically growing distances from zero, from the ends and from `near`.
#pragma once

#include <vector>

#include "runtime/nonlinear/system.h"

namespace camc::nonlinear {

// A grid of this many cells is coarse: it leaves out the finest detail. One of fewer is sparse, and comes in stages.
constexpr int coarseCells = 100;
// Even an expensive function is worth this many.
constexpr int fewestCells = 12;

// Each stage is a larger set of points, in rising order. A search stops after the first stage that shows a root.
int gridStages(const Range& range, int cells);
std::vector<double> gridPoints(const Range& range, int cells, int stage);

// Adds points on both sides of `centre`, at distances that grow geometrically from `nearest` to `farthest`.
void addGeometric(std::vector<double>& points, double centre, double nearest, double farthest, double perDecade);

// Sorts, and drops repeats and what is outside [low, high].
void keepWithin(std::vector<double>& points, double low, double high);

}  // namespace camc::nonlinear
