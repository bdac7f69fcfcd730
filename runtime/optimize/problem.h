// A constrained minimisation, with what every part of the optimiser needs: testing a point for feasibility, restoring
// feasibility, and comparing two points. Only feasible points are compared, so no penalty weight has to be chosen.
#pragma once

#include <memory>

#include "runtime/nonlinear/dogleg.h"
#include "runtime/nonlinear/evaluator.h"
#include "runtime/nonlinear/start_points.h"
#include "runtime/optimize/structure.h"

namespace camc::optimize {

using nonlinear::dot;
using nonlinear::epsilon;
using nonlinear::Evaluator;
using nonlinear::expensiveCost;
using nonlinear::extendBasis;
using nonlinear::infinity;
using nonlinear::largestMagnitude;
using nonlinear::Matrix;
using nonlinear::norm;
using nonlinear::Point;
using nonlinear::Range;
using nonlinear::Residual;
using nonlinear::Scaling;
using nonlinear::StartPoints;
using nonlinear::System;
using nonlinear::tiny;
using nonlinear::Vector;

// An estimate within this many of its stated errors of a limit may be at the limit.
constexpr double noiseBand = 3;
// A gradient with less than this share outside the span of others depends on them.
constexpr double dependenceTolerance = 1e-9;

// The inequalities and bounds that are treated as equations.
struct ActiveSet {
  std::vector<std::size_t> rows;      // inequalities to keep at their limit
  std::vector<std::size_t> unknowns;  // unknowns to leave where they are
  Vector margins;                     // by row, if given: how far inside its limit to bring it
};

class Problem {
 public:
  Problem(const System& system, std::size_t equations, const Structure* structure = nullptr);
  Problem(const Problem&) = delete;
  Problem& operator=(const Problem&) = delete;
  ~Problem();

  // Subproblems: over other ranges, with some constraints left out, or restated. Their work is charged to `whole`.
  Problem(Problem& whole, std::vector<Range> ranges);
  Problem(Problem& whole, const std::vector<bool>& keptRows);
  Problem(Problem& whole, System system);

  Evaluator& evaluator() { return evaluator_; }
  Point at(Vector x) { return evaluator_.at(std::move(x)); }
  const std::vector<Range>& ranges() const { return system_.unknowns; }
  std::size_t unknowns() const { return system_.unknowns.size(); }
  std::size_t rows() const { return system_.rows; }
  std::size_t equations() const { return equations_; }
  bool isEquation(std::size_t row) const { return row >= 1 && row <= equations_; }
  bool isExpensive() const { return evaluator_.isExpensive(); }
  bool isLarge() const { return system_.isLarge(); }
  double work() const { return evaluator_.work(); }
  // Null if none is known, or if the methods that use it have failed and it was dropped.
  const Structure* structure() const { return structure_; }
  void setStructure(const Structure* structure) { structure_ = structure; }

  // What rounding does to the objective of a fit, whose misses are small differences of large numbers.
  double roundingOfFit(const Point& point);
  // As isBetter, and by more than that.
  bool isPlainlyBetter(const Point& point, const Point& than);

  std::vector<std::size_t> violatedRows(const Point& point);
  bool isFeasible(const Point& point) { return point.defined() && violatedRows(point).empty(); }
  // The sum of the amounts by which constraints fail, each relative to its own sides.
  double violation(const Point& point) const;

  // A feasible point nearby, by Newton's method on the constraints. If that fails, the point where it stopped.
  Point restoreFeasibility(const Point& point, const ActiveSet& active = {});

  // Whether an end of a range is outside the domain, as it is for `width > 0`.
  bool isOpenEnd(const Point& point, std::size_t unknown, double end);

 private:
  // The constraints as a system of equations. An inequality that is met, and is not active, counts as zero.
  System constraints(const Point& point, const ActiveSet& active);

  System system_;
  std::size_t equations_;
  Evaluator evaluator_;
  const Structure* structure_ = nullptr;
  Problem* whole_ = nullptr;
};

// Replaces an objective of minus infinity, as when an infinite life is maximised, so that arithmetic on it is finite.
constexpr double lowestObjective = -1e200;

inline double objective(const Point& point) { return point.rows.front().value; }

// The least change of the objective that is not rounding or noise.
double objectiveResolution(const Point& point);

inline bool isBetter(const Point& point, const Point& than) {
  return objective(point) < objective(than) - objectiveResolution(than);
}

}  // namespace camc::optimize
