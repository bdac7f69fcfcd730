// One operation on enclosures: its value by the table's interval rule, and its slopes by the table's derivative.
//
// Plain interval arithmetic forgets that two operands move together, so `x - x` is as wide as twice `x`. Each result is
// therefore cut down to its mean-value form, centre + slopes * (box - midpoint), whose excess shrinks with the square
// of the box's width.
#pragma once

#include "compiler/model/graph/operations.h"
#include "runtime/intervals/enclosure.h"

namespace camc::enclosure {

using intervals::Directions;
using intervals::Enclosure;
using intervals::Interval;

// The truths, 0 and 1, that a comparison may have. Neither side may be empty.
Interval truthOf(graph::Relation relation, Interval a, Interval b);

// No result may be one of its own operands.
class ChainRule {
 public:
  // Makes `x` input number `direction` of the box, running over `range`.
  void seed(Enclosure& x, std::size_t direction, Interval range);

  // A function of one operand takes a constant zero for `b`.
  void function(const graph::OpDefinition& row, const Enclosure& a, const Enclosure& b, Enclosure& result) const;
  static void comparison(const graph::OpDefinition& row, const Enclosure& a, const Enclosure& b, Enclosure& result);
  static void select(const Enclosure& condition, const Enclosure& a, const Enclosure& b, Enclosure& result);
  static void defined(const Enclosure& a, Directions all, Enclosure& result);

  // How far `x` can move from its centre along these directions.
  Interval change(const Enclosure& x, Directions along) const;
  void tighten(Enclosure& x) const;

 private:
  std::array<Interval, intervals::mostDirections> offsets_{};  // the box less its midpoint
};

}  // namespace camc::enclosure
