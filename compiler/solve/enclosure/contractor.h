// Narrows a box to the part where some outputs of a graph can take the values that are demanded of them. Bounds go
// forwards through the graph, are cut down to the demands, and go backwards through each operation's inverse. This is
// HC4 (Benhamou and others, 1999). It needs no slopes, so it works on the widest boxes, where mean-value forms fail.
//
//   contractor.start(box);
//   contractor.forward();
//   if (contractor.demand(output, bounds) && contractor.backward(box)) ...  // and again from `forward`, while it helps
//
// Nothing is known of what comes from a list, a loop or a Call, and no demand passes back through it.
#pragma once

#include <array>
#include <unordered_map>

#include "compiler/model/graph/operations.h"
#include "compiler/model/graph/traversal.h"

namespace camc::enclosure {

// Sides this close, as a share of their size, may be in either order. It covers what a comparison forgives, and the
// rounding of a short formula, so that `3 * 0.1 <= 0.3` is never excluded.
inline constexpr double tiedShare = 1e-14;

// For one thread at a time.
class Contractor {
 public:
  using Interval = intervals::Interval;

  // The box ranges over `inputs`. Nodes for which `varies` holds are computed, and the rest are read. An input that is
  // itself computed has a whole number as its value, and the box holds only the points where that is in its range.
  Contractor(const graph::Graph& graph, std::span<const graph::NodeId> inputs, std::span<const graph::NodeId> outputs,
             const graph::NodeTest& varies);

  void read(const std::function<graph::Slot(graph::NodeId)>& valueOf);

  void start(std::span<const Interval> box);
  void forward();
  Interval value(std::size_t output) const { return registers_[outputs_[output]].value; }
  // The output must have a value, within `bounds`. These two give false if no point of the box is left.
  bool demand(std::size_t output, Interval bounds) { return require(outputs_[output], bounds); }
  bool backward(std::span<Interval> box);

  // Since `start`, in the units of an intervals::BoxFunction.
  double work() const { return work_; }

 private:
  using Place = std::uint32_t;

  struct Register {
    Interval value;
    bool settled = false;   // it has one value, which is computed just as compiled code does
    bool whole = false;     // its value is a whole number
    bool required = false;  // a point where it has no value is excluded
    bool stale = false;     // its operands may not yet agree with it
    bool changed = false;   // since the nodes that use it were computed

    Interval within(Interval bounds) const {
      return whole ? intervals::wholeNumbersIn(intersect(value, bounds)) : intersect(value, bounds);
    }
  };

  struct Step {
    const graph::OpDefinition* row = nullptr;
    Place result = 0;
    std::array<Place, 3> operands{};
  };

  intervals::Image imageOf(const Step& step) const;
  bool invert(const Step& step);
  bool invertChoice(Place condition, Place a, Place b, Interval result);
  bool require(Place place, Interval bounds);

  // Constants that the first registers hold.
  static constexpr Place zero = 0;
  static constexpr Place one = 1;
  static constexpr Place noValue = 2;
  static constexpr Place anyValue = 3;

  std::vector<Register> initial_;
  std::vector<Register> registers_;
  std::vector<Step> steps_;
  std::vector<Place> inputs_;
  std::vector<Place> outputs_;
  std::vector<std::pair<graph::NodeId, Place>> outside_;
  double work_ = 0;
};

}  // namespace camc::enclosure
