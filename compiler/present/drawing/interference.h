// Finds where distant parts of curves meet or come close, which no check of their curvature can see.
#pragma once

#include <optional>
#include <span>

#include "compiler/present/drawing/curve.h"

namespace camc::drawing {

// Where one of the curves crosses itself or another. A loop that is thinner than `tolerance` does not count: chords
// make such loops at a cusp.
std::optional<Point> findCrossing(std::span<const Curve> given, double tolerance);

struct Approach {
  Point onPath;
  double gap = 0;
};

// The vertex of `path` that is nearest to one of the curves, which are of chords, if that is less than `clearance`.
std::optional<Approach> findApproach(const Curve& path, std::span<const Curve> curves, double clearance);

}  // namespace camc::drawing
