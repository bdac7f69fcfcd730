#include "runtime/solving/optimum.h"

#include "runtime/solving/diagnosis.h"
#include "runtime/solving/grid.h"
#include "runtime/solving/local.h"
#include "runtime/solving/polish.h"
#include "runtime/solving/starts.h"
#include "runtime/solving/stationarity.h"

namespace camc::solving {
namespace {

// Starts are made until either limit is reached; the second pair holds while no optimum has been found.
constexpr int usualStarts = 16;
constexpr double usualWork = 5e7;
constexpr int mostStarts = 60;
constexpr double mostWork = 2e9;
constexpr int drawsPerDescent = 20;

// The survey only evaluates, and its best points are further starts.
constexpr double surveyWork = 2e6;
constexpr std::size_t surveyStarts = 4;

// Better is lower: the feasible by their objective, and then the rest by how far they are from feasible.
std::pair<double, double> rank(const Programme& programme, const Point& point) {
  return point.defined() ? std::pair(programme.violation(point), objective(point)) : std::pair(infinity, infinity);
}

// The bottoms of the valleys along a single unknown.
std::vector<Point> surveyLine(Programme& programme, int points) {
  std::vector<Point> line, valleys;
  for (const double x : gridPoints(programme.ranges()[0], std::max(points, 12), 0)) {
    if (x == 0 || (std::abs(x) > 1e-18 && std::abs(x) < 1e18)) line.push_back(programme.at({x}));
  }
  for (std::size_t i = 0; i < line.size(); ++i) {
    const auto here = rank(programme, line[i]);
    if (i > 0 && !(here < rank(programme, line[i - 1]))) continue;
    if (i + 1 == line.size() || here <= rank(programme, line[i + 1])) valleys.push_back(line[i]);
  }
  return valleys;
}

std::vector<Point> survey(Programme& programme, std::uint64_t seed) {
  const double cost = programme.evaluator().system().cost;
  const int points = static_cast<int>(std::min(surveyWork / (cost + 300), 2000.0));
  std::vector<Point> best;
  if (programme.unknowns() == 1 && cost < 1e6) {
    best = surveyLine(programme, points);
  } else {
    Starts starts(programme.ranges(), ~seed);
    for (int i = 0; i < points; ++i) best.push_back(programme.at(starts.next()));
  }
  std::erase_if(best, [](const Point& point) { return !point.defined(); });
  std::ranges::stable_sort(best, {}, [&](const Point& point) { return rank(programme, point); });
  best.resize(std::min(best.size(), surveyStarts));
  return best;
}

class Minimisation {
 public:
  Minimisation(const System& system, std::size_t equations, std::uint64_t seed)
      : programme_(system, equations), seed_(seed) {}

  Optimum follow(std::span<const double> previous) {
    tryFrom(programme_.at({previous.begin(), previous.end()}));
    return result(false);
  }

  Optimum search() {
    Starts starts(programme_.ranges(), seed_);
    tryFrom(programme_.at(starts.next()));
    for (const Point& point : survey(programme_, seed_)) {
      if (wantsMore() || (started_ < 2 && !programme_.isDear())) tryFrom(point);
    }
    for (int draw = 0; draw < mostStarts * drawsPerDescent && wantsMore(); ++draw)
      tryFrom(programme_.at(starts.next()));
    return result(true);
  }

 private:
  bool wantsMore() const {
    if (best_ && (best_->optimal || started_ >= usualStarts))
      return started_ < usualStarts && programme_.work() < usualWork;
    return started_ < mostStarts &&
           (programme_.work() < mostWork || (started_ < 2 && programme_.work() < 5 * mostWork));
  }

  void tryFrom(const Point& start) {
    if (!start.defined()) return;
    ++started_;
    Point point = approach(programme_, start);
    if (!programme_.isFeasible(point)) {
      if (!closest_ || programme_.violation(point) < programme_.violation(*closest_)) closest_ = std::move(point);
      return;
    }
    // Of equal optima the first stays, which is the one reached from `near`.
    if (best_ && (best_->optimal ? !isClearlyBetter(point, best_->point) : isClearlyBetter(best_->point, point)))
      return;
    Settled settled = settle(programme_, std::move(point));
    if (!best_ || settled.optimal || isBetter(settled.point, best_->point)) best_ = std::move(settled);
  }

  static bool isClearlyBetter(const Point& point, const Point& than) {
    const double rounding = than.relativeNoise() > 0 ? 1 : 1e3;
    return objective(point) < objective(than) - rounding * objectiveResolution(than);
  }

  Optimum result(bool explains) {
    if (!best_ && !closest_) {
      Optimum none{OptimumStatus::NeverDefined};
      for (const Search& range : programme_.ranges()) none.x.push_back(middleOf(range));
      return none;
    }
    if (!best_) {
      return {OptimumStatus::Infeasible, closest_->x,
              explains ? conflictingRows(programme_, *closest_, seed_) : programme_.brokenRows(*closest_)};
    }
    std::vector<std::size_t> runaways = runawayUnknowns(programme_, best_->point);
    if (!runaways.empty()) return {OptimumStatus::Unbounded, best_->point.x, {}, std::move(runaways)};
    if (!best_->optimal) return {OptimumStatus::Stalled, best_->point.x};
    const auto idle = explains ? idleUnknowns(programme_, best_->point) : std::vector<std::size_t>();
    const Point point = nudgedInside(programme_, withIdleRecalled(programme_, best_->point, idle));
    return {OptimumStatus::Found, point.x, bindingRows(point), idle};
  }

  // The inequalities that are at their limit. One that a free unknown merely happens to rest on does not bind.
  std::vector<std::size_t> bindingRows(const Point& point) {
    const Linearisation model = linearise(programme_, point);
    const Balance forces = balance(programme_, point, model, touchingReach(point));
    const bool balanced = norm(forces.downhill) < 1e-3;
    std::vector<std::size_t> rows;
    for (std::size_t i = programme_.equations() + 1; i < programme_.rows(); ++i) {
      const bool atLimit =
          point.rows[i].value >= -std::max(0.1 * touchingReach(point) * model.rowSizes[i], 3 * point.rows[i].noise);
      if (atLimit && (!balanced || pushesWithBinding(model, forces, i))) rows.push_back(i);
    }
    return rows;
  }

  // Of two checks that say the same, only one gets a multiplier; both bind.
  static bool pushesWithBinding(const Linearisation& model, const Balance& forces, std::size_t row) {
    return std::ranges::any_of(forces.binding.rows, [&](std::size_t i) {
      const auto a = model.slopes.row(i), b = model.slopes.row(row);
      return dot(a, b) >= (1 - 1e-9) * norm(a) * norm(b) && norm(b) > 0;
    });
  }

  Programme programme_;
  std::uint64_t seed_;
  int started_ = 0;
  std::optional<Settled> best_;   // feasible
  std::optional<Point> closest_;  // not feasible
};

}  // namespace

Optimum findOptimum(const System& system, std::size_t equations, std::uint64_t seed, std::span<const double> previous) {
  if (hasEmptyRange(system)) return {OptimumStatus::NeverDefined, lowEnds(system)};
  Minimisation minimisation(system, equations, seed);
  return previous.empty() ? minimisation.search() : minimisation.follow(previous);
}

}  // namespace camc::solving
