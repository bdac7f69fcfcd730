#include "runtime/optimize/local_search.h"

#include "runtime/optimize/direct_search.h"
#include "runtime/optimize/hidden_constraint.h"
#include "runtime/optimize/polish.h"
#include "runtime/optimize/sqp.h"

namespace camc::optimize {
namespace {

// Operations that converging from one start may take, after the rounds that are always made.
constexpr double convergenceWork = 1e9;
constexpr int fewestRounds = 2;
// Each run of SQP moves the unknowns by at most four decades, so a few runs reach any usual size.
constexpr int mostApproaches = 5;
// Each hidden constraint that is followed multiplies the work by the length of a bisection.
constexpr int mostHiddenConstraints = 3;

// Whether some unknown has changed by more than half of itself.
bool hasMoved(const Point& point, const Point& from) {
  for (std::size_t j = 0; j < point.x.size(); ++j) {
    if (std::abs(point.x[j] - from.x[j]) > 0.5 * std::min(std::abs(from.x[j]), std::abs(point.x[j]))) return true;
  }
  return false;
}

LocalResult convergeWithin(Problem& problem, Point point, int depthLeft);

std::optional<LocalResult> convergeOnHiddenConstraint(Problem& problem, const Point& point, int depthLeft) {
  const std::optional<HiddenConstraint> hidden = HiddenConstraint::ahead(problem, point);
  if (!hidden) return std::nullopt;
  Problem along(problem, hidden->system());
  const Point start = along.restoreFeasibility(along.at(point.x));
  if (!along.isFeasible(start)) return std::nullopt;
  LocalResult result = convergeWithin(along, runSqp(along, start, Scaling::Linear), depthLeft - 1);
  result.point = hidden->place(result.point.x);
  if (isBetter(point, result.point)) return std::nullopt;
  // The best point on the hidden constraint is a minimum only if no step away from the constraint improves it.
  result.optimal =
      result.optimal && !descendByGradientSampling(problem, result.point).better && !poll(problem, result.point);
  return result;
}

LocalResult convergeWithin(Problem& problem, Point point, int depthLeft) {
  const double lastWork = problem.work() + convergenceWork;
  const int rounds = problem.isExpensive() ? 4 : 40;  // a smooth problem needs one, and each kink a few more
  for (int round = 0; round < rounds && (round < fewestRounds || problem.work() < lastWork); ++round) {
    Polished polished = polish(problem, std::move(point));
    point = std::move(polished.point);
    if (!polished.stationary && depthLeft > 0) {
      if (std::optional<LocalResult> result = convergeOnHiddenConstraint(problem, point, depthLeft)) {
        if (result->optimal) return std::move(*result);
        point = std::move(result->point);
      }
    }
    DescentResult outcome =
        polished.stationary ? DescentResult{.stationary = true} : descendByGradientSampling(problem, point);
    if (!outcome.better) outcome.better = poll(problem, point);
    if (!outcome.better) return {std::move(point), outcome.stationary};
    point = runSqp(problem, *outcome.better, problem.isExpensive() ? Scaling::Logarithmic : Scaling::Linear);
  }
  return {std::move(point), false};
}

}  // namespace

Point approachMinimum(Problem& problem, const Point& start) {
  Point point = problem.restoreFeasibility(start);
  for (int round = 0; round < mostApproaches; ++round) {
    const Point before = point;
    point = runSqp(problem, point, Scaling::Logarithmic);
    if (!problem.isExpensive()) point = runSqp(problem, point, Scaling::Linear);
    // A run is scaled for its start, so it is repeated if it has ended far from there.
    if (!hasMoved(point, before) || (problem.isExpensive() && round > 0)) break;
    if (round > 0 && !problem.isFeasible(point)) break;
  }
  return point;
}

LocalResult converge(Problem& problem, Point point) {
  return convergeWithin(problem, std::move(point), mostHiddenConstraints);
}

}  // namespace camc::optimize
