// Narrows a box by the slopes of its rows. Near an optimum no single row excludes anything: the objective is lower on
// one side, and a constraint is met on the other. A weighted sum of the rows, a Lagrangian, does. Each row lies above a
// plane, to within the square of the box's width, and a linear program over those planes gives the best weights.
#pragma once

#include "runtime/optimize/enclosed_problem.h"
#include "runtime/optimize/simplex.h"

namespace camc::optimize {

class LinearRelaxation {
 public:
  // `rows` are enclosed over `box`, and the first is the objective. False if no point is allowed by them all.
  bool narrow(std::span<Interval> box, std::span<const EnclosedRow> rows, double& work);

  // An estimate from the last call, good for steering only.
  double leastObjective() const { return leastObjective_; }

 private:
  // For every allowed point, `constant + slopes · (point - centre) <= 0` with some numbers from these intervals.
  struct Inequality {
    Interval constant;
    std::array<Interval, intervals::mostDirections> slopes;
    double size = 0;  // by which its plane was divided
  };

  void gather(std::span<const EnclosedRow> rows);
  bool narrowBy(const Inequality& inequality);
  void addPlanes();
  bool narrowAlong(std::span<const double> cost);
  bool boundObjective(const intervals::Enclosure& objective);
  bool boundColumns();

  std::vector<std::size_t> inputs_;  // of each column: those that are not down to a point
  nonlinear::Vector radii_;
  Box offsets_;  // from the centre, of what is left of the box
  Box scaled_;   // the same over the radii
  std::vector<Inequality> inequalities_;
  std::vector<std::size_t> planes_;  // the inequality behind each row of the program
  Simplex simplex_;
  nonlinear::Vector coefficients_;
  double leastObjective_ = 0;
  double work_ = 0;
};

}  // namespace camc::optimize
