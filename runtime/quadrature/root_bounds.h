// Bounds on the lowest root of a formula, which hold for every value of its other inputs. Pieces of the range are
// excluded from the low end up, and one in which the formula is monotonic is shrunk by the interval Newton method.
#pragma once

#include "runtime/intervals/enclosure.h"

namespace camc::quadrature {

struct RootProblem {
  // The formula over a piece of the range, and over the box of the other inputs.
  std::function<intervals::Enclosure(intervals::Interval piece)> enclose;
  std::size_t direction = 0;     // of the variable, among the slopes
  intervals::Interval possible;  // the range's ends may vary too: it lies within this
  intervals::Interval certain;   // and holds this, which may be empty
  int mostCuts = 0;
};

struct RootBounds {
  std::vector<intervals::Interval> places;  // rising and apart. The lowest root, if there is one, lies in one of them.
  bool exists = false;                      // for every value of the other inputs
  // It exists, there is one place, and the formula is monotonic there. `formula` then encloses it over that place.
  bool isSimple = false;
  intervals::Enclosure formula;
  bool ranOutOfCuts = false;
};

RootBounds boundLowestRoot(const RootProblem& problem);

// Whether the formula has a value all over its box, and rises or falls all along this direction.
bool isMonotonic(const intervals::Enclosure& formula, std::size_t direction);

// A simple root at the midpoint of the other inputs.
intervals::Interval rootAtCentre(const RootProblem& problem, const RootBounds& bounds);

}  // namespace camc::quadrature
