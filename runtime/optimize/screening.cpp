#include "runtime/optimize/screening.h"

#include "runtime/nonlinear/grid.h"

namespace camc::optimize {
namespace {

// A small part of what the starts themselves may take.
constexpr double screeningWork = 2e6;
constexpr double screeningOverhead = 300;  // operations for each point, beyond the formula
constexpr double mostScreened = 2000;
constexpr std::size_t screenedStarts = 4;
// A single unknown is screened on a grid, unless even the coarsest grid would cost too much.
constexpr double mostGridCost = 1e6;

// Lower is better: feasible points by their objective, and then the rest by their violation.
std::pair<double, double> rank(const Problem& problem, const Point& point) {
  return point.defined() ? std::pair(problem.violation(point), objective(point)) : std::pair(infinity, infinity);
}

// The local minima among the points of a grid over a single unknown.
std::vector<Point> screenLine(Problem& problem, int points) {
  std::vector<Point> line, valleys;
  for (const double x : gridPoints(problem.ranges()[0], std::max(points, nonlinear::fewestCells), 0)) {
    if (x == 0 || (std::abs(x) > nonlinear::smallestUsualSize && std::abs(x) < nonlinear::largestUsualSize))
      line.push_back(problem.at({x}));
  }
  for (std::size_t i = 0; i < line.size(); ++i) {
    const auto here = rank(problem, line[i]);
    if (i > 0 && !(here < rank(problem, line[i - 1]))) continue;
    if (i + 1 == line.size() || here <= rank(problem, line[i + 1])) valleys.push_back(line[i]);
  }
  return valleys;
}

}  // namespace

std::vector<Point> screenStarts(Problem& problem, std::uint64_t seed) {
  const double cost = problem.evaluator().system().cost;
  const int points = static_cast<int>(std::min(screeningWork / (cost + screeningOverhead), mostScreened));
  std::vector<Point> best;
  if (problem.unknowns() == 1 && cost < mostGridCost) {
    best = screenLine(problem, points);
  } else {
    StartPoints starts(problem.ranges(), ~seed);
    for (int i = 0; i < points; ++i) best.push_back(problem.at(starts.next()));
  }
  std::erase_if(best, [](const Point& point) { return !point.defined(); });
  std::ranges::stable_sort(best, {}, [&](const Point& point) { return rank(problem, point); });
  best.resize(std::min(best.size(), screenedStarts));
  return best;
}

}  // namespace camc::optimize
