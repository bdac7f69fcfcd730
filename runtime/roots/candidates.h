// Finds the places in a scan's samples where a root may be. A change of sign is not the only one: a double root or a
// close pair shows only as a dip of the residual, and a root at the edge of the domain only as a fall towards it.
#pragma once

#include <span>
#include <vector>

#include "runtime/roots/scalar_equation.h"

namespace camc::roots {

enum class CandidateKind {
  SignChange,  // the sign changes from `first` to `last`
  Gap,         // the same, across points outside the domain
  ZeroRun,     // the equation holds from `first` to `last`
  Dip,         // the sample between `first` and `last` is a minimum of the miss, deep enough to be beside a root
  ShallowDip,  // a shallower minimum, which may still be the side of a narrow notch or of a pole
  Edge,        // the function falls towards the end of its range or domain, at `first`
};

struct Candidate {
  CandidateKind kind = CandidateKind::SignChange;
  std::size_t first = 0;
  std::size_t last = 0;
};

// Of the shallow dips, only the deepest `mostShallowDips` are given.
std::vector<Candidate> findCandidates(std::span<const Sample> samples, std::size_t mostShallowDips);

}  // namespace camc::roots
