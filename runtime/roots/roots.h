// Roots that can be trusted: each has been substituted back, and a pole, a jump, a stall or one point of a continuum
// is told apart from a root.
#pragma once

#include <vector>

#include "runtime/nonlinear/system.h"

namespace camc::roots {

enum class RootStatus {
  Found,
  NoRoot,
  Pole,          // the only changes of sign are through infinity, at `x`
  Jump,          // or across a step
  NotUnique,     // the equations hold all along a stretch or a curve through `x`
  NeverDefined,  // no point tried was inside the domain; `x` is a typical one
};

struct Roots {
  RootStatus status = RootStatus::NoRoot;
  std::vector<double> x;                    // the root, or else the best point seen
  std::vector<std::vector<double>> others;  // further roots that were met, in rising order; at most a few
  std::vector<std::size_t> freeUnknowns;    // for NotUnique: those that can move
  std::vector<std::size_t> faultyRows;      // for NotUnique, the dependent equations; for NoRoot, those left unmet
  int cells = 0;                            // how finely one unknown's range was scanned
};

// The most roots that are listed beside the one that is taken.
constexpr std::size_t mostOtherRoots = 6;

enum class Effort {
  Full,   // a design solved once
  Quick,  // one row of a long sweep
};

// As many rows as unknowns. One unknown is scanned for all its roots, and needs no `differentiate`.
// Of several roots it takes the nearest to `near`, or else the lowest. A range with no lower end has no lowest, and
// there it takes the least that is not negative, or failing that the nearest to zero.
Roots findRoots(const nonlinear::System& system, Effort effort);

// The root that continues `previous` after a small change, found cheaply; NoRoot if that is not plain.
Roots followRoot(const nonlinear::System& system, std::span<const double> previous);

}  // namespace camc::roots
