// The roots of one equation or of several. One unknown is sought over its whole range (scan.h), and several are
// solved by Newton's method from many starts (multistart.h). Where the equations have enclosures, these prove that no
// root was missed (pieces.h, joint_proof.h).
//
// A small residual alone is never trusted. Each root is substituted back and its surroundings are examined, so that a
// pole, a jump, an asymptote or one point of a continuum is not reported as a root.
#pragma once

#include <vector>

#include "runtime/nonlinear/system.h"

namespace camc::roots {

enum class RootStatus {
  Found,
  NoRoot,
  Pole,          // the sign changes only through infinity, at `x`
  Jump,          // the sign changes only across a step, at `x`
  NotUnique,     // the equations hold all along an interval or a curve through `x`
  NeverDefined,  // no point tried was inside the domain; `x` is a typical one
};

struct Roots {
  RootStatus status = RootStatus::NoRoot;
  std::vector<double> x;                    // the root, or else the best point seen
  std::vector<std::vector<double>> others;  // further roots that were met, in rising order; at most a few
  std::vector<std::size_t> freeUnknowns;    // for NotUnique: those that can move
  std::vector<std::size_t> faultyRows;      // for NotUnique, the dependent equations; for NoRoot, those left unmet
  bool hasMore = false;                     // `others` was cut short
  // Proved: no root in the ranges was missed, so `x` is the one that the rule takes, or there is none.
  intervals::Proof proof = intervals::Proof::NoEnclosure;
  bool ranOutOfWork = false;  // the search was cut short by its Budget
};

// The most roots that are listed beside the one that is taken.
constexpr std::size_t mostOtherRoots = 6;

enum class Effort {
  Full,   // for a design that is solved once
  Terse,  // takes the same root, but may leave out the others, the proof, and why there is none
  Quick,  // a coarse search with no proof, which may take another root
};

// The system has as many rows as unknowns. With one unknown it needs no `differentiate`.
// Of several roots, the nearest to `near` is taken, or else the lowest. If the range has no lower end, it is the least
// that is not negative, or failing that the nearest to zero.
Roots findRoots(const nonlinear::System& system, Effort effort);

// Continuation: the root next to `previous` after a small change of the system. NoRoot if a short search finds none.
Roots followRoot(const nonlinear::System& system, std::span<const double> previous);

}  // namespace camc::roots
