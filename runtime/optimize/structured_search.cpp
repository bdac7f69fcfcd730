#include "runtime/optimize/structured_search.h"

#include "runtime/optimize/epigraph.h"
#include "runtime/optimize/levenberg_marquardt.h"

namespace camc::optimize {
namespace {

// Runs of the interior-point method from one start. Each is scaled for where the one before ended.
constexpr int mostInteriorRuns = 10;
constexpr int mostFailedRuns = 3;
// An unknown's size stays within this factor of its value, and shrinks by no more than that from one run to the next.
constexpr double sizeFactor = 1e3;

// Moves each unknown by up to a per cent, which gets off a saddle or a point where the constraints are singular.
Vector shaken(Vector x, const Vector& sizes) {
  constexpr double share = 0.01;
  for (std::size_t j = 0; j < x.size(); ++j)
    x[j] += share * sizes[j] * std::sin(nonlinear::goldenAngle * static_cast<double>(j * j + 1));
  return x;
}

// Without regard to the constraints. A minimum that meets them anyway is a minimum under them too.
LocalResult fitSquares(Problem& problem, const Point& start, double allowed) {
  System parts = problem.structure()->parts;
  parts.unknowns = problem.ranges();
  Evaluator evaluator(parts);
  Point first = evaluator.at(start.x);
  if (!first.defined()) return {start};
  LeastSquares fit = minimiseSquares(evaluator, std::move(first), start.relativeNoise(), allowed);
  problem.evaluator().absorb(evaluator.work());
  LocalResult result{problem.at(std::move(fit.x)), fit.converged};
  result.softest = std::move(fit.softest);
  return result;
}

// An interior point only comes close to the ends of its ranges. It is put on those that hold it, unless they are
// outside the domain.
LocalResult settled(Problem& problem, InteriorResult inside) {
  inside.x.resize(problem.unknowns());
  LocalResult result{problem.at(inside.x), inside.converged};
  if (!inside.softest.empty()) inside.softest.resize(problem.unknowns());
  result.softest = std::move(inside.softest);
  for (const std::size_t row : inside.activeRows) {
    if (row + 1 < problem.rows()) result.activeRows.push_back(row + 1);
  }
  ActiveSet held;
  for (const auto& [j, end] : inside.activeEnds) {
    inside.x[j] = end;
    held.unknowns.push_back(j);
  }
  const auto restored = [&](const Point& point, const ActiveSet& active) {
    return problem.isFeasible(point) ? point : problem.restoreFeasibility(point, active);
  };
  result.point = restored(result.point, {});
  if (held.unknowns.empty()) return result;
  Point placed = restored(problem.at(std::move(inside.x)), held);
  if (problem.isFeasible(placed) && !isBetter(result.point, placed)) result.point = std::move(placed);
  return result;
}

LocalResult descendFromInside(Problem& problem, const Point& start, double allowed) {
  const double lastWork = problem.work() + allowed;
  Epigraph epigraph(problem);
  Vector x = problem.restoreFeasibility(start).x, sizes = problem.evaluator().sizesAt(x);
  for (std::size_t j = 0; j < x.size(); ++j)
    sizes[j] = std::max(sizes[j], typicalSize(problem.ranges()[j]) / sizeFactor);
  LocalResult best{start};
  int failures = 0;
  for (int run = 0; run < mostInteriorRuns && failures < mostFailedRuns && problem.work() < lastWork; ++run) {
    Vector allSizes = sizes;
    if (!epigraph.extend(x, allSizes)) break;
    Evaluator evaluator(epigraph.program().system);
    // Half, since the problem's own evaluator counts about as much again.
    const InteriorResult inside =
        minimiseFromInside(evaluator, epigraph.program(), x, std::move(allSizes), (lastWork - problem.work()) / 2);
    problem.evaluator().absorb(evaluator.work());
    LocalResult reached = settled(problem, inside);
    if (!reached.point.defined()) break;
    x = reached.point.x;
    bool hasOutgrown = false;
    for (std::size_t j = 0; j < x.size(); ++j) {
      hasOutgrown = hasOutgrown || std::abs(x[j]) > sizeFactor * sizes[j];
      if (!inside.converged || std::abs(x[j]) > sizes[j]) sizes[j] = std::max(std::abs(x[j]), sizes[j] / sizeFactor);
    }
    const bool isFeasible = problem.isFeasible(reached.point);
    reached.optimal = reached.optimal && isFeasible;
    if (best.optimal && !(isFeasible && isBetter(reached.point, best.point))) break;
    const bool isCloser = isFeasible ? !problem.isFeasible(best.point) || !isBetter(best.point, reached.point)
                                     : problem.violation(reached.point) < problem.violation(best.point);
    if (reached.optimal || isCloser) best = std::move(reached);
    if (largestMagnitude(x) > nonlinear::largestUsualSize) break;
    if (hasOutgrown) continue;
    if (best.optimal && !inside.mayBeSaddle) break;
    ++failures;
    x = problem.at(shaken(std::move(x), sizes)).x;
  }
  return best;
}

}  // namespace

LocalResult descendByStructure(Problem& problem, const Point& start, double allowed) {
  const std::vector<Structure::Term>& terms = problem.structure()->terms;
  const auto isSquare = [](const Structure::Term& term) { return term.role == Role::Square; };
  if (terms.empty() || !std::ranges::all_of(terms, isSquare)) return descendFromInside(problem, start, allowed);
  LocalResult fit = fitSquares(problem, start, allowed);
  if (!problem.isFeasible(fit.point)) return descendFromInside(problem, start, allowed);
  if (!problem.isLarge() || !fit.optimal) return fit;
  // From a symmetric start the steps stay symmetric, and may end on a saddle. A small problem is polled for that.
  const Point beside = problem.at(shaken(fit.point.x, problem.evaluator().sizesAt(fit.point.x)));
  if (!beside.defined()) return fit;
  LocalResult again = fitSquares(problem, beside, allowed);
  return again.optimal && problem.isFeasible(again.point) && problem.isPlainlyBetter(again.point, fit.point) ? again
                                                                                                             : fit;
}

}  // namespace camc::optimize
