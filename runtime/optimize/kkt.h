// The first-order view of a feasible point: which limits press on it, and what is left of the objective's gradient
// when they have taken all they can (the Karush-Kuhn-Tucker conditions, solved by non-negative least squares).
#pragma once

#include "runtime/optimize/problem.h"

namespace camc::optimize {

struct Linearisation {
  Vector sizes;     // of the unknowns
  Vector rowSizes;  // the larger of a row's scale and its steepest slope; for the objective, nearly always the slope
  Matrix slopes;    // of each row over its size, against each unknown over its size
};

Linearisation linearise(Problem& problem, const Point& point);

// The slopes at another point, in the same sizes.
Matrix slopesAt(Problem& problem, const Point& point, const Linearisation& model);

struct KktEstimate {
  Vector multipliers;  // by row; 1 for the objective
  ActiveSet active;    // the inequalities and the ends of ranges that take a share
  Vector ends;         // for each of `binding.unknowns`, the end that it is at
  Vector descent;      // the steepest way down that keeps to the limits; zero at an optimum
};

// Limits within `reach` of the point (as a share of the sizes) count as touching it. At a corner of a `max` or an `if`,
// `nearby` holds the slopes from its other sides, and any mixture of them may balance.
KktEstimate estimateMultipliers(const Problem& problem, const Point& point, const Linearisation& model, double reach,
                                std::span<const Matrix> nearby = {});

// An orthonormal basis of the directions along which the equations and the binding limits stay as they are.
std::vector<Vector> tangentBasis(const Problem& problem, const Linearisation& model, const ActiveSet& active);

// `point` moved by `length` along `direction`, which is in the model's sizes.
Point moved(Problem& problem, const Point& point, const Linearisation& model, const Vector& direction, double length);

}  // namespace camc::optimize
