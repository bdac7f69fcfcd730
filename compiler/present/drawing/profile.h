// Turns a parametric outline into chords or arcs that stay within a tolerance of it. All lengths are in millimetres.
//
// The outline is first sampled far more finely than asked, which needs no derivatives and closes in on corners. Then
// every vertex that the tolerance can spare is dropped (Douglas-Peucker), so a straight edge ends as one chord; or
// else arcs are fitted to the samples.
#pragma once

#include <functional>
#include <optional>
#include <variant>

#include "compiler/present/drawing/curve.h"

namespace camc::drawing {

// One place along the outline. A curve that it lacks stays at the origin.
struct Station {
  Point surface;
  Point pitch;
  Point wall;  // a second outline, which faces the first across a groove
};

// From 0 to 1. Empty where the outline has no point.
using OutlineFunction = std::function<std::optional<Station>(double at)>;

struct Tracing {
  double tolerance = 0;
  bool hasPitch = false;
  bool hasWall = false;
  bool arcs = false;
  double clearance = 0;  // that the outlines must keep from the pitch curve
};

struct TraceFault {
  enum class Cause { Undefined, TooIntricate, NoExtent, Crossing, TooClose };
  Cause cause = Cause::Undefined;
  double at = 0;   // of the first two
  Point place;     // of the last two
  double gap = 0;  // of the last
};

inline constexpr double finestTolerance = 1e-6;

std::variant<Drawing, TraceFault> trace(const OutlineFunction& function, const Tracing& tracing);

}  // namespace camc::drawing
