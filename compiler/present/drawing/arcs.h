// Replaces a run of short chords by a few long arcs, each tangent to the next.
//
// The arcs come in pairs, or biarcs: two arcs are the fewest that can join two points with a given tangent at each.
// Each pair reaches as far along the run as the tolerance allows. A corner ends a run, and stays a corner.
#pragma once

#include "compiler/present/drawing/curve.h"

namespace camc::drawing {

// A vertex at which the chords turn by more than this, in radians, is a corner. So on a smooth curve they must be
// short enough to turn by less, and beside a corner far shorter than the tolerance.
inline constexpr double gentlestCorner = 0.01;

Curve fitArcs(const Curve& chords, double tolerance);

}  // namespace camc::drawing
