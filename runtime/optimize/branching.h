// Where to cut a box that could be neither excluded nor narrowed. These choices decide how long a proof takes, and
// never whether it is true.
#pragma once

#include <optional>

#include "runtime/nonlinear/dense_algebra.h"
#include "runtime/optimize/enclosed_problem.h"

namespace camc::optimize {

class Branching {
 public:
  // `whole` holds every box to come. `sizes` are typical values of the unknowns.
  Branching(Box whole, nonlinear::Vector sizes);

  // Nothing if the box is down to rounding. `rows` are enclosed over about this box, or are none.
  std::optional<std::size_t> inputToCut(const Box& box, std::span<const EnclosedRow> rows) const;
  std::pair<Interval, Interval> halves(const Box& box, std::size_t input) const;

  // The middle of an unknown's range, by ratio where that spans many powers of ten.
  double middle(const Box& box, std::size_t unknown) const;
  // Whether it is so far out along an endless range that rounding hides the other terms of a formula.
  bool isRemote(std::size_t unknown, double x) const;

 private:
  using ByInput = std::array<double, intervals::mostDirections>;

  static ByInput causesOfDoubt(const Box& box, const intervals::Enclosure& row, const ByInput& widths);
  bool canCut(const Box& box, std::size_t input) const;
  double relativeWidth(const Box& box, std::size_t input) const;
  bool isSwitch(std::size_t input) const { return input >= sizes_.size(); }

  Box whole_;
  nonlinear::Vector sizes_;
};

}  // namespace camc::optimize
