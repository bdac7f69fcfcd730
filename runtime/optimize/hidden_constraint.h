// Limits that no constraint states smoothly: the edge of a formula's domain, or a step in an `if`. The optimum may
// rest on one. It is then sought along the wall, with one unknown always taken from the others by bisection.
#pragma once

#include "runtime/optimize/problem.h"

namespace camc::optimize {

class HiddenConstraint {
 public:
  // The wall that lies just downhill of `point`, if there is one.
  static std::optional<HiddenConstraint> ahead(Problem& problem, const Point& point);

  // The programme on the wall. The unknown that the wall decides is held, and its value means nothing.
  System system() const;

  // `x` with that unknown on the near side of the wall; not defined where there is no wall to be found.
  Point place(Vector x) const;

 private:
  HiddenConstraint(Problem& problem, Point inside, Point outside, std::size_t unknown, double size, std::size_t row);

  bool isInside(const Point& point) const;

  Problem* problem_;
  Point inside_;  // neighbours across the wall where it was found
  Point outside_;
  std::size_t unknown_;
  double size_;
  std::size_t row_;  // the one that jumps most, if `outside_` is defined
};

}  // namespace camc::optimize
