// Tiny linear programs, by the dual simplex method: the least of `cost · t` over a box, where `rows t <= limits`.
//
// Only the multipliers are used, and whoever uses them checks the result in interval arithmetic. So a rounding error
// or an early stop here can weaken a bound but not falsify it. A proof solves thousands of these programs, each in
// less time than a library for large ones takes to load it.
#pragma once

#include <utility>

#include "runtime/intervals/enclosure.h"
#include "runtime/nonlinear/dense_algebra.h"

namespace camc::optimize {

class Simplex {
 public:
  // Forgets the rows.
  void reset(std::size_t columns);
  // Its largest coefficient should be about one, and so should the box.
  void addRow(std::span<const double> coefficients, double limit);
  std::size_t rows() const { return limits_.size(); }

  // False if the rows cannot hold together, and the weights then combine them into a contradiction.
  bool minimise(std::span<const double> cost, std::span<const intervals::Interval> box);
  const nonlinear::Vector& point() const { return point_; }
  // By row, and none is negative. The sum of the rows with these weights bounds the cost as all of them do.
  const nonlinear::Vector& weights() const { return weights_; }

  // The operations since the last call.
  double takeWork() { return std::exchange(work_, 0); }

 private:
  // The rows are constraints 0 to rows() - 1. Then come the upper and the lower end of each column.
  struct Violation {
    std::size_t constraint = 0;
    double excess = 0;
  };

  Violation worstViolation(std::span<const intervals::Interval> box) const;
  double rateAlong(std::size_t constraint, std::span<const double> edge) const;
  void pivot(const Violation& entering, std::size_t leaving);
  void weighRows(const nonlinear::Vector& byVertexConstraint);
  std::span<const double> row(std::size_t i) const { return std::span(entries_).subspan(i * columns_, columns_); }

  std::size_t columns_ = 0;
  nonlinear::Vector entries_;
  nonlinear::Vector limits_;

  // The present vertex. For each of the constraints that meet there: the edge that leaves it, its multiplier, and how
  // fast the entering constraint changes along that edge.
  nonlinear::Vector point_;
  std::vector<std::size_t> meeting_;
  nonlinear::Matrix edges_;
  nonlinear::Vector multipliers_;
  nonlinear::Vector rates_;

  nonlinear::Vector weights_;
  double work_ = 0;
};

}  // namespace camc::optimize
