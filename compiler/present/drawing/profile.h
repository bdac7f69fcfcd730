// Turns a parametric outline into straight chords that stay within a tolerance of it. All lengths are in millimetres.
//
// The outline is first sampled far more finely than asked, which needs no derivatives and closes in on corners. Then
// every vertex that the tolerance can spare is dropped (Douglas-Peucker), so a straight edge ends as one chord.
#pragma once

#include <functional>
#include <optional>
#include <variant>
#include <vector>

namespace camc::drawing {

struct Point {
  double x = 0;
  double y = 0;
};

// One place along the outline. Without a pitch curve, `pitch` stays at the origin.
struct Station {
  Point surface;
  Point pitch;
};

// From 0 to 1. Empty where the outline has no point.
using OutlineFunction = std::function<std::optional<Station>(double at)>;

struct Curve {
  std::vector<Point> vertices;  // if closed, the last repeats the first
  bool closed = false;
};

// The two curves have their vertices at the same places.
struct Outline {
  Curve surface;
  std::optional<Curve> pitch;
  double tolerance = 0;
};

struct TraceFault {
  enum class Cause { Undefined, TooIntricate, NoExtent };
  Cause cause = Cause::Undefined;
  double at = 0;
};

inline constexpr double finestTolerance = 1e-6;

std::variant<Outline, TraceFault> trace(const OutlineFunction& function, bool hasPitch, double tolerance);

}  // namespace camc::drawing
