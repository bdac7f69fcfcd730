// The first-order (Karush-Kuhn-Tucker) conditions at a feasible point: at a minimum, the gradients of the active
// constraints, with multipliers that are not negative, cancel the gradient of the objective (Nocedal and Wright,
// Numerical Optimization, chapter 12). The multipliers are found by non-negative least squares, and whatever they
// cannot cancel is a direction of descent.
#pragma once

#include "runtime/optimize/problem.h"

namespace camc::optimize {

// A constraint within this share of the unknowns from its limit may be active. SQP gets at least that close.
constexpr double exactActiveTolerance = 1e-6;

// The same, widened for a point whose values are estimates.
double activeTolerance(const Point& point);

// How far noise in the values may put a scaled gradient off.
double gradientNoise(const Point& point);

// The Jacobian, scaled so that units do not matter.
struct Linearisation {
  Vector sizes;     // of the unknowns
  Vector rowSizes;  // the larger of a row's scale and its steepest slope; for the objective, nearly always the slope
  Matrix slopes;    // of each row over its size, against each unknown over its size
};

Linearisation linearise(Problem& problem, const Point& point);

// The Jacobian at another point, scaled as in `model`.
Matrix slopesAt(Problem& problem, const Point& point, const Linearisation& model);

struct KktEstimate {
  Vector multipliers;  // by row; 1 for the objective
  ActiveSet active;    // the inequalities and bounds that have a positive multiplier
  Vector ends;         // for each of `active.unknowns`, the end of its range that it is at
  Vector descent;      // the steepest feasible descent; zero at a minimum
};

// Constraints within `reach` of the point, as a share of the sizes, may be active. At a kink of a `max` or an `if`,
// `nearby` holds the Jacobians from its other sides, and any mixture of them may be used (a subgradient).
KktEstimate estimateMultipliers(const Problem& problem, const Point& point, const Linearisation& model, double reach,
                                std::span<const Matrix> nearby = {});

// An orthonormal basis of the directions that change neither the equations nor the active constraints.
std::vector<Vector> tangentBasis(const Problem& problem, const Linearisation& model, const ActiveSet& active);

// `point` moved by `length` along `direction`, which is in the model's sizes.
Point moved(Problem& problem, const Point& point, const Linearisation& model, const Vector& direction, double length);

}  // namespace camc::optimize
