// What a proof needs to know of a minimisation: bounds on its rows over a box.
//
// A box holds the unknowns, and after them the switches. A switch is a whole number on which the formulas turn: the
// result of a `round`, or the truth of a condition. Cutting along the unknowns would never separate the two sides of a
// jump, but one cut along its switch does, and leaves smooth formulas on each side.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "runtime/intervals/enclosure.h"

namespace camc::optimize {

using intervals::Box;
using intervals::Interval;

struct EnclosedRow {
  intervals::Enclosure value;
  Interval allowed = Interval::entire();
  double slack = 0;  // a value this near to an end of `allowed`, on either side of it, may or may not be allowed

  Interval mayBeAllowed() const { return allowed + Interval{-slack, slack}; }
  bool mayBeTooHigh() const { return allowed.high < intervals::infinity && value.value.high >= allowed.high - slack; }
  bool mayBeTooLow() const { return allowed.low > -intervals::infinity && value.value.low <= allowed.low + slack; }
};

// What a point must meet to be of interest.
struct Goal {
  double cutoff = intervals::largest;  // the most that its objective may be
  std::vector<bool> keptRows;          // which of the constraints count
};

// Each function adds what it has done to `work`.
struct EnclosedProblem {
  std::size_t switches = 0;
  // Narrows any box towards the points that meet the goal. False if there are none.
  std::function<bool(std::span<Interval> box, const Goal& goal, double& work)> contract;
  // Over a bounded box: the system's rows, and then for each switch the row that ties it to the unknowns.
  std::function<void(std::span<const Interval> box, const Goal& goal, std::span<EnclosedRow> rows, double& work)>
      enclose;
};

}  // namespace camc::optimize
