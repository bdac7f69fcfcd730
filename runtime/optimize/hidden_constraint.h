// A hidden constraint is a limit that no row states: the edge of a formula's domain, or a jump at an `if`. A minimum
// may lie on one, where gradients say nothing of it. The search then continues along the constraint: one unknown is
// taken out of the problem, and at each point is placed on the constraint by bisection.
#pragma once

#include "runtime/optimize/problem.h"

namespace camc::optimize {

class HiddenConstraint {
 public:
  // The hidden constraint that lies just downhill of `point`, if there is one.
  static std::optional<HiddenConstraint> ahead(Problem& problem, const Point& point);

  // The problem restricted to the constraint. The unknown that was taken out is fixed at a value that is ignored.
  System system() const;

  // `x` with that unknown just on the good side of the constraint. Undefined if the constraint is not found there.
  Point place(Vector x) const;

 private:
  HiddenConstraint(Problem& problem, Point inside, Point outside, std::size_t unknown, double size, std::size_t row);

  bool isInside(const Point& point) const;

  Problem* problem_;
  Point inside_;  // the neighbouring points on its two sides, where it was found
  Point outside_;
  std::size_t unknown_;
  double size_;
  std::size_t row_;  // the one that jumps most, if `outside_` is defined
};

}  // namespace camc::optimize
