// Decides whether a point that a search has converged to is a root. The residual alone cannot tell: it is small on a
// plateau or an asymptote too, and may be large at the root of a steep function. So the function is sampled around
// the point, to see how it behaves there.
#pragma once

#include "runtime/roots/scalar_equation.h"

namespace camc::roots {

// An equation that fails within this share of the unknown's size has a simple root. From here to `widestRoot` lie
// multiple roots and short plateaus.
constexpr double sharpWidth = 1e-6;
// An equation that holds over more than this share of the unknown's size has a plateau there, and not a root.
constexpr double widestRoot = 0.02;

enum class PointKind {
  Nothing,  // includes an asymptote, where the equation holds only by rounding
  Root,
  Plateau,
  Pole,
  Jump,
};

struct Classification {
  PointKind kind = PointKind::Nothing;
  double x = 0;
  double low = x;  // the interval around `x` in which the equation holds equally well
  double high = x;
};

// Points on each side where the equation is known to fail. They stop a long step from landing on another root.
struct SearchLimits {
  double low = -infinity;
  double high = infinity;
};

// A change of sign that has been narrowed.
Classification classifyBracket(ScalarEquation& equation, const Bracket& bracket, const SearchLimits& limits = {});

// The bottom of a dip, the edge of the domain, or any other point that may hold.
Classification classifyPoint(ScalarEquation& equation, const Sample& point, const SearchLimits& limits = {});

}  // namespace camc::roots
