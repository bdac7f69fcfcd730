// Interval Newton methods for several equations. Over a box, f(x) lies in f(m) + J (x - m), where m is the midpoint and
// J holds the slopes. Multiplied by an approximate inverse Y of J, this nearly solves for x.
#pragma once

#include "runtime/nonlinear/dense_algebra.h"
#include "runtime/roots/exclusion.h"

namespace camc::roots {

class Linearisation {
 public:
  // `outputs` are those of System::enclose over `box`.
  Linearisation(Box box, std::span<const Enclosure> outputs);

  // Whether every matrix in J has an inverse. Then the box holds at most one root.
  bool isRegular() const;

  // Krawczyk's m - Y f(m) + (I - Y J)(box - m), which holds every root in the box. If it lies inside the box, there is
  // one. The box must be regular.
  Box krawczykImage() const;

  // The part of the box in which the equations may hold, by Gauss-Seidel steps. Nothing if there is none.
  std::optional<Box> contracted() const;

 private:
  // The equation centre + slopes (x - m) = 0, to within the tolerance.
  struct Row {
    Interval centre;
    Interval tolerance;
    std::vector<Interval> slopes;
  };

  void precondition();
  bool narrow(const Row& row, std::size_t unknown, Box& box) const;
  Interval departure(std::size_t row, std::size_t column) const;

  Box box_;
  std::vector<Row> rows_;
  std::vector<Row> preconditioned_;  // empty if J is unbounded or its midpoint is singular
  bool mayFault_ = false;
};

}  // namespace camc::roots
