// A minimisation with constraints, and the steps that every part of the optimiser needs: going back to a feasible
// point, and comparing two points.
#pragma once

#include <memory>

#include "runtime/solving/evaluator.h"

namespace camc::solving {

// What a return to feasibility must keep to, beyond the constraints themselves.
struct Hold {
  std::vector<std::size_t> rows;      // inequalities to keep at their limit
  std::vector<std::size_t> unknowns;  // unknowns to leave where they are
  Vector margins;                     // by row, if given: how far inside its limit to bring it
};

class Programme {
 public:
  Programme(const System& system, std::size_t equations);
  Programme(const Programme&) = delete;
  Programme& operator=(const Programme&) = delete;
  ~Programme();

  // The same over other ranges, with some constraints left out, or restated. Their work counts as this one's too.
  Programme(Programme& whole, std::vector<Search> ranges);
  Programme(Programme& whole, const std::vector<bool>& keptRows);
  Programme(Programme& whole, System system);

  Evaluator& evaluator() { return evaluator_; }
  Point at(Vector x) { return evaluator_.at(std::move(x)); }
  const std::vector<Search>& ranges() const { return system_.unknowns; }
  std::size_t unknowns() const { return system_.unknowns.size(); }
  std::size_t rows() const { return system_.rows; }
  std::size_t equations() const { return equations_; }
  bool isEquation(std::size_t row) const { return row >= 1 && row <= equations_; }
  bool isDear() const { return evaluator_.isDear(); }
  double work() const { return evaluator_.work(); }

  std::vector<std::size_t> brokenRows(const Point& point);
  bool isFeasible(const Point& point) { return point.defined() && brokenRows(point).empty(); }
  // The sum of the constraints' misses, each as a share of its row.
  double violation(const Point& point) const;

  // The nearest feasible point, or else the closest to feasible that a descent reaches.
  Point restored(const Point& point, const Hold& hold = {});

  // Whether an end of a range is outside the domain, as it is for `width > 0`.
  bool isOpenEnd(const Point& point, std::size_t unknown, double end);

 private:
  // The constraints as equations: an inequality that is met and not held counts as zero.
  System constraints(const Point& point, const Hold& hold);

  System system_;
  std::size_t equations_;
  Evaluator evaluator_;
  Programme* whole_ = nullptr;
};

// Stands for an objective of minus infinity, such as a life without end that is being maximised.
constexpr double unbeatable = -1e200;

inline double objective(const Point& point) { return point.rows.front().value; }

// The least change of the objective that means anything.
double objectiveResolution(const Point& point);

inline bool isBetter(const Point& point, const Point& than) {
  return objective(point) < objective(than) - objectiveResolution(than);
}

}  // namespace camc::solving
