// What a row of samples suggests is worth a closer look.
#pragma once

#include <span>
#include <vector>

#include "runtime/roots/scalar_equation.h"

namespace camc::roots {

enum class CandidateKind {
  SignChange,  // the sign changes from `first` to `last`
  Gap,         // the same, across points outside the domain
  ZeroRun,     // the equation holds from `first` to `last`
  Dip,         // the sample between `first` and `last` is deep enough to be beside a root
  ShallowDip,  // it is not, but may be the shoulder of a narrow notch or of a pole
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
