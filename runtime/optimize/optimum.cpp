#include "runtime/optimize/optimum.h"

#include "runtime/nonlinear/grid.h"
#include "runtime/nonlinear/start_points.h"
#include "runtime/optimize/diagnosis.h"
#include "runtime/optimize/kkt.h"
#include "runtime/optimize/local_search.h"
#include "runtime/optimize/polish.h"

namespace camc::optimize {
namespace {

// Starts are made until their number or their operations run out. The usual budget keeps an ordinary design quick.
// The larger one holds while no optimum has been found, since the alternative is an error.
constexpr int usualStarts = 16;
constexpr double usualWork = 5e7;
constexpr int mostStarts = 60;
constexpr double mostWork = 2e9;
// One start may simply be unlucky, so a second is made on a larger budget still.
constexpr int fewestStarts = 2;
constexpr double secondStartWork = 5 * mostWork;
// A draw outside the domain costs one evaluation and does not count as a start, so there may be many more draws.
constexpr int drawsPerStart = 20;

// Screening evaluates many points without searching from them, and the best few become starts. It gets a small part
// of the usual budget.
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

class Multistart {
 public:
  Multistart(const System& system, std::size_t equations, std::uint64_t seed)
      : problem_(system, equations), seed_(seed) {}

  Optimum follow(std::span<const double> previous) {
    tryFrom(problem_.at({previous.begin(), previous.end()}));
    return report(false);
  }

  Optimum search() {
    StartPoints starts(problem_.ranges(), seed_);
    tryFrom(problem_.at(starts.next()));
    for (const Point& point : screenStarts(problem_, seed_)) {
      if (wantsMore() || (started_ < fewestStarts && !problem_.isExpensive())) tryFrom(point);
    }
    for (int draw = 0; draw < mostStarts * drawsPerStart && wantsMore(); ++draw) tryFrom(problem_.at(starts.next()));
    return report(true);
  }

 private:
  bool wantsMore() const {
    if (best_ && (best_->optimal || started_ >= usualStarts))
      return started_ < usualStarts && problem_.work() < usualWork;
    return started_ < mostStarts &&
           (problem_.work() < mostWork || (started_ < fewestStarts && problem_.work() < secondStartWork));
  }

  void tryFrom(const Point& start) {
    if (!start.defined()) return;
    ++started_;
    Point point = approachMinimum(problem_, start);
    if (!problem_.isFeasible(point)) {
      if (!closest_ || problem_.violation(point) < problem_.violation(*closest_)) closest_ = std::move(point);
      return;
    }
    // Of equal optima the first is kept, because it is the one reached from the designer's guess.
    if (best_ && (best_->optimal ? !isClearlyBetter(point, best_->point) : isClearlyBetter(best_->point, point)))
      return;
    LocalResult result = converge(problem_, std::move(point));
    if (!best_ || result.optimal || isBetter(result.point, best_->point)) best_ = std::move(result);
  }

  static bool isClearlyBetter(const Point& point, const Point& than) {
    // An exact point that has not been polished yet is uncertain by far more than the resolution.
    const double rounding = than.relativeNoise() > 0 ? 1 : 1e3;
    return objective(point) < objective(than) - rounding * objectiveResolution(than);
  }

  Optimum report(bool explains) {
    if (!best_ && !closest_) {
      Optimum none{OptimumStatus::NeverDefined};
      for (const Range& range : problem_.ranges()) none.x.push_back(defaultStart(range));
      return none;
    }
    if (!best_) {
      return {OptimumStatus::Infeasible, closest_->x,
              explains ? irreducibleInfeasibleSet(problem_, *closest_, seed_) : problem_.violatedRows(*closest_)};
    }
    std::vector<std::size_t> unbounded = unboundedUnknowns(problem_, best_->point);
    if (!unbounded.empty()) return {OptimumStatus::Unbounded, best_->point.x, {}, std::move(unbounded)};
    if (!best_->optimal) return {OptimumStatus::Stalled, best_->point.x};
    const auto free = explains ? freeUnknowns(problem_, best_->point) : std::vector<std::size_t>();
    const Point point = movedInsideLimits(problem_, withFreeUnknownsNearStart(problem_, best_->point, free));
    return {OptimumStatus::Found, point.x, activeRows(point), free};
  }

  // The inequalities that hold the optimum back. One that is at its limit by chance, with no multiplier, is left out.
  std::vector<std::size_t> activeRows(const Point& point) {
    const Linearisation model = linearise(problem_, point);
    const KktEstimate kkt = estimateMultipliers(problem_, point, model, activeTolerance(point));
    constexpr double trustedGradient = 1e-3;  // if more is left over, as at a kink, the multipliers mean nothing
    constexpr double reportedShare = 0.1;     // of the search's tolerance: polishing has put active rows much closer
    const bool balanced = norm(kkt.descent) < trustedGradient;
    std::vector<std::size_t> rows;
    for (std::size_t i = problem_.equations() + 1; i < problem_.rows(); ++i) {
      const bool atLimit = point.rows[i].value >= -std::max(reportedShare * activeTolerance(point) * model.rowSizes[i],
                                                            noiseBand * point.rows[i].noise);
      if (atLimit && (!balanced || isParallelToActive(model, kkt, i))) rows.push_back(i);
    }
    return rows;
  }

  // Of two constraints that say the same thing, only one gets a multiplier, but both are active.
  static bool isParallelToActive(const Linearisation& model, const KktEstimate& kkt, std::size_t row) {
    return std::ranges::any_of(kkt.active.rows, [&](std::size_t i) {
      const auto a = model.slopes.row(i), b = model.slopes.row(row);
      return dot(a, b) >= (1 - dependenceTolerance) * norm(a) * norm(b) && norm(b) > 0;
    });
  }

  Problem problem_;
  std::uint64_t seed_;
  int started_ = 0;
  std::optional<LocalResult> best_;  // feasible
  std::optional<Point> closest_;     // not feasible
};

}  // namespace

Optimum findOptimum(const System& system, std::size_t equations, std::uint64_t seed, std::span<const double> previous) {
  if (hasEmptyRange(system)) return {OptimumStatus::NeverDefined, lowEnds(system)};
  Multistart multistart(system, equations, seed);
  return previous.empty() ? multistart.search() : multistart.follow(previous);
}

}  // namespace camc::optimize
