// Cuts the range of one unknown into pieces, until enclosures show of each that it has no root or at most one, or it is
// too small to cut. The scan then needs no samples but the ends of the pieces, and nothing can hide between them.
#pragma once

#include <span>
#include <vector>

#include "runtime/roots/classification.h"
#include "runtime/roots/exclusion.h"

namespace camc::roots {

enum class PieceKind : std::uint8_t {
  Excluded,
  Crossing,     // monotonic, with a change of sign
  ReachesZero,  // monotonic, and level with zero at its upper end
  LeavesZero,   // the same at its lower end
  Level,        // the equation holds all over it: a multiple root, a plateau or an asymptote
  Speck,        // a few neighbouring numbers, over which the function is continuous
  Break,        // the same, at a pole, a jump or an edge of the domain
  Blurred,      // the enclosures of single points decide nothing, so cutting cannot either
  Unfinished,   // the work ran out
};

struct Piece {
  Interval x;
  PieceKind kind = PieceKind::Unfinished;
};

class Pieces {
 public:
  // One unfinished piece, for an equation with no enclosure.
  explicit Pieces(const Range& range) : pieces_{{{range.low, range.high}}} {}
  explicit Pieces(const System& system);

  bool has(PieceKind kind) const;
  // Whether no root lies from `low` to `high`.
  bool exclude(double low, double high) const;

  // In rising order: the ends of the pieces, and every number of those that are too small to cut.
  std::vector<double> points() const;

  // The stretches that must each hold a root, but hold none of `found`.
  std::vector<Interval> unexplainedBy(std::span<const Classification> found, const Range& range) const;

 private:
  std::vector<Piece> pieces_;  // in rising order, with excluded neighbours joined
};

}  // namespace camc::roots
