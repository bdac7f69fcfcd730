// Tells an isolated root of several equations from one point of a whole curve or surface of them, which means that the
// equations do not determine the unknowns.
#pragma once

#include "runtime/nonlinear/evaluator.h"
#include "runtime/roots/roots.h"

namespace camc::roots {

using nonlinear::Evaluator;
using nonlinear::Point;
using nonlinear::Vector;

// Sets to zero the unknowns that are only approaching it, if the rows then hold as well or better.
Point withExactZeros(Evaluator& evaluator, Point point);

struct Continuum {
  std::vector<std::size_t> freeUnknowns;
  std::vector<std::size_t> dependentRows;
  bool fading = false;  // no true roots: a row only seems zero here, by underflow or along an asymptote
};

// Nothing if the root is isolated. A multiple root has a singular Jacobian too, so that alone proves nothing: there
// must also be further roots some way along its null space.
std::optional<Continuum> continuumThrough(Evaluator& evaluator, const Point& root, Effort effort);

}  // namespace camc::roots
