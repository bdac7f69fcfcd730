// What a place that a search has closed in on really is. A small residual does not make a root (it may be a plateau
// or an asymptote), and a large one does not rule it out (the function may be steep), so both are settled by looking
// at how the function behaves around the place.
#pragma once

#include "runtime/roots/scalar_equation.h"

namespace camc::roots {

enum class PointKind {
  Nothing,  // also an asymptote, which holds only by rounding
  Root,
  Plateau,
  Pole,
  Jump,
};

struct Classification {
  PointKind kind = PointKind::Nothing;
  double x = 0;
  double low = x;  // the stretch that cannot be told from `x`
  double high = x;
};

// Points on each side of a place where the equation is known to fail, so that no stride steps over them.
struct SearchLimits {
  double low = -infinity;
  double high = infinity;
};

// A change of sign that has been narrowed.
Classification classifyBracket(ScalarEquation& equation, const Bracket& bracket, const SearchLimits& limits = {});

// The bottom of a dip, the edge of the domain, or any other point that may hold.
Classification classifyPoint(ScalarEquation& equation, const Sample& point, const SearchLimits& limits = {});

}  // namespace camc::roots
