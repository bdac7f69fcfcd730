// Whether the point where a descent ended is a root of several equations, and whether it is the only one nearby.
#pragma once

#include "runtime/solving/evaluator.h"
#include "runtime/solving/roots.h"

namespace camc::solving {

// The rows that miss by more than their tolerance and by more than rounding explains.
std::vector<std::size_t> unmetRows(Evaluator& evaluator, const Point& point);
std::vector<std::size_t> unmetRows(Evaluator& evaluator, const Point& point, std::vector<std::size_t> suspects);

// Sets to zero the unknowns that are only approaching it, where the rows then hold as well or better.
Point withExactZeros(Evaluator& evaluator, Point point);

// How each row changes, as a share of its size, when each unknown changes by its own.
Matrix relativeSlopes(Evaluator& evaluator, const Point& point, std::span<const double> sizes);

struct Continuum {
  std::vector<std::size_t> freeUnknowns;
  std::vector<std::size_t> dependentRows;
  bool fading = false;  // a row only fades into zero here, by underflow or as an asymptote
};

// A singular Jacobian is only a suspicion: the root must also be followed some way along the suspect direction.
std::optional<Continuum> continuumThrough(Evaluator& evaluator, const Point& root, Effort effort);

}  // namespace camc::solving
