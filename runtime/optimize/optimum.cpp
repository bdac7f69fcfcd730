#include "runtime/optimize/optimum.h"

#include "runtime/nonlinear/start_points.h"
#include "runtime/optimize/branch_and_bound.h"
#include "runtime/optimize/diagnosis.h"
#include "runtime/optimize/direct_search.h"
#include "runtime/optimize/kkt.h"
#include "runtime/optimize/local_search.h"
#include "runtime/optimize/polish.h"
#include "runtime/optimize/screening.h"
#include "runtime/optimize/structured_search.h"

namespace camc::optimize {
namespace {

using intervals::Proof;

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

// The methods that use a structure get this much to find an optimum with, before the general search takes over. That
// one is dense, and is of no use beyond this many unknowns.
constexpr double structuredTrialWork = 3e8;
constexpr std::size_t mostGeneralUnknowns = 250;
// Once there is an optimum, a further start may take this many times the work so far.
constexpr double furtherStartFactor = 2;
// Times that a fit is resumed after a poll has shown it to be on a saddle or a flat.
constexpr int mostPolls = 4;

// It takes a proof to clear one constraint of the blame for a conflict, so only this many are tried.
constexpr int mostAcquittals = 12;

// What a proof promises: nothing is better by more than these shares of the objective or of its largest term, or by
// more than rounding the unknowns changes it. The last matters where the objective is a square that comes to zero.
constexpr double marginOfObjective = 1e-6;
constexpr double marginOfTerms = 1e-12;
constexpr double marginOfUnknowns = 1e-14;
constexpr double leastMargin = 1e-300;
// A point that the proof finds is proved to this share of the margin, since it is yet to be moved inside its limits.
constexpr double shareOfMargin = 0.9;

double provedMargin(Problem& problem, const Point& point) {
  const double value = std::abs(objective(point));
  double rounding = 0;
  for (std::size_t j = 0; j < point.x.size() && !problem.isExpensive(); ++j) {
    auto change = [&](double share) {
      Vector x = point.x;
      x[j] += share * x[j];
      const double moved = objective(problem.at(std::move(x)));
      return std::isfinite(moved) ? std::abs(moved - objective(point)) : 0;
    };
    // The lesser, since one side may be across a jump.
    rounding = std::max(rounding, std::min(change(marginOfUnknowns), change(-marginOfUnknowns)));
  }
  return std::max({marginOfObjective * value, marginOfTerms * point.rows[0].scale, rounding, leastMargin});
}

class Multistart {
 public:
  Multistart(const System& system, std::size_t equations, std::uint64_t seed, const Structure* structure)
      : problem_(watched(system, equations), equations, structure), seed_(seed) {}

  Optimum follow(std::span<const double> previous) {
    return withinBudget([&] { tryFrom(problem_.at({previous.begin(), previous.end()})); }, false);
  }

  Optimum search() {
    return withinBudget(
        [this] {
          tryStarts();
          if (problem_.structure() != nullptr && !isAnswered() && problem_.unknowns() <= mostGeneralUnknowns)
            searchWithoutStructure();
        },
        true);
  }

  // `found` is the result of `search`. It gives way only to a point that is better by more than the margin.
  Optimum prove(const EnclosedProblem& enclosed, Optimum found) {
    if (found.ranOutOfWork || !completes([&] { found = proved(enclosed, found); })) found.proof = Proof::OutOfWork;
    return found;
  }

 private:
  Optimum proved(const EnclosedProblem& enclosed, Optimum found) {
    Goal goal{.keptRows = std::vector(problem_.rows(), true)};
    const Point first = best_ ? problem_.at(found.x) : Point{};
    if (best_ && found.status == OptimumStatus::Found && objective(first) == lowestObjective) {
      found.proof = Proof::Proved;
      return found;
    }
    if (best_) goal.cutoff = objective(first) - provedMargin(problem_, first);
    std::optional<double> lastCutoff;
    auto improve = [&](const Point& better) {
      descendFrom(better);
      lastCutoff = objective(best_->point) - shareOfMargin * provedMargin(problem_, best_->point);
      return objective(best_->point) == lowestObjective ? -infinity : *lastCutoff;
    };
    Proof proof = excludeAll(problem_, enclosed, goal, found.x, improve);
    if (!best_) {
      if (proof == Proof::Proved && found.status == OptimumStatus::Infeasible) proveConflict(enclosed, found);
      found.proof = proof;
      return found;
    }
    if (found.status == OptimumStatus::Unbounded && proof != Proof::Proved) return found;

    // A proof is a better test of an optimum than the local one, which a jump can defeat.
    isProved_ = proof == Proof::Proved;
    const bool isNews = lastCutoff || (isProved_ && found.status != OptimumStatus::Found);
    if (isNews) found = report(true);
    if (found.status != OptimumStatus::Found) return found;
    if (isNews && isProved_) {
      const Point last = problem_.at(found.x);
      if (objective(last) - provedMargin(problem_, last) > lastCutoff.value_or(goal.cutoff)) proof = Proof::Undecided;
    }
    found.proof = proof;
    return found;
  }

  // Keeps the lowest feasible point that any stage evaluates, to have something to tell if the work runs out.
  System watched(System system, std::size_t equations) {
    system.evaluate = [this, equations, evaluate = system.evaluate](std::span<const double> x,
                                                                    std::span<Residual> rows) {
      evaluate(x, rows);
      if (!(rows[0].value < lowestSeen_)) return;
      for (std::size_t i = 1; i < rows.size(); ++i) {
        if (!holds(rows[i]) && (i <= equations || !(rows[i].value <= 0))) return;
      }
      lowestSeen_ = rows[0].value;
      lowestPoint_.assign(x.begin(), x.end());
    };
    return system;
  }

  bool completes(const std::function<void()>& stage) {
    try {
      const nonlinear::Budget budget(problem_.evaluator().system().cost);
      stage();
      return true;
    } catch (const nonlinear::OutOfWork&) {
      return false;
    }
  }

  // An optimum that was found before the work ran out still counts, if it can be examined on a budget of its own.
  Optimum withinBudget(const std::function<void()>& find, bool explains) {
    Optimum found;
    if ((completes(find) || isAnswered()) && completes([&] { found = report(explains); })) return found;
    found = {.status = OptimumStatus::Stalled, .x = lowestPoint_, .ranOutOfWork = true};
    if (!found.x.empty()) return found;
    found.status = OptimumStatus::Infeasible;
    found.x = closest_ ? closest_->x : StartPoints(problem_.ranges(), seed_).next();
    return found;
  }

  bool isAnswered() const {
    return best_ &&
           (best_->optimal || (problem_.isLarge() && largestMagnitude(best_->point.x) > nonlinear::largestUsualSize));
  }

  void tryStarts() {
    StartPoints starts(problem_.ranges(), seed_);
    tryFrom(problem_.at(starts.next()));
    const bool isLargeAndDone = problem_.isLarge() && problem_.structure() != nullptr && isAnswered();
    for (const Point& point : screenStarts(problem_, seed_)) {
      if (wantsMore() || (started_ < fewestStarts && !problem_.isExpensive() && !isLargeAndDone)) tryFrom(point);
    }
    for (int draw = 0; draw < mostStarts * drawsPerStart && wantsMore(); ++draw) tryFrom(problem_.at(starts.next()));
  }

  // The formulas are not smooth enough, or no feasible point was reached.
  void searchWithoutStructure() {
    const Structure* structure = problem_.structure();
    problem_.setStructure(nullptr);
    earlierWork_ = problem_.work();
    started_ = 0;
    if (best_) tryFrom(Point(best_->point));
    tryStarts();
    if (!best_) return;
    // The general search tends to stop short on a fit, so the fit's own method has the last word.
    problem_.setStructure(structure);
    LocalResult last = descendByStructure(problem_, best_->point, structuredTrialWork);
    if (last.optimal && problem_.isFeasible(last.point) && problem_.isPlainlyBetter(last.point, best_->point)) {
      best_ = std::move(last);
    } else {
      problem_.setStructure(nullptr);
    }
  }

  // A fit is stationary on a saddle too, and on a flat.
  LocalResult polled(LocalResult result) {
    if (problem_.isLarge() || problem_.isExpensive()) return result;
    for (int round = 0; round < mostPolls && result.optimal; ++round) {
      const std::optional<Point> better = poll(problem_, result.point);
      if (!better || !problem_.isPlainlyBetter(*better, result.point)) {
        result.point = withZeros(problem_, std::move(result.point));
        return result;
      }
      result = descendByStructure(problem_, *better, structuredTrialWork);
      if (!problem_.isFeasible(result.point) || isBetter(*better, result.point)) return {*better};
    }
    return {std::move(result.point)};
  }

  // The point is feasible, and better than any so far.
  void descendFrom(const Point& better) {
    if (problem_.structure() != nullptr) {
      best_ = descendByStructure(problem_, better, structuredTrialWork);
      if (best_->optimal && problem_.isFeasible(best_->point) && objective(best_->point) <= objective(better)) return;
    }
    Point point = approachMinimum(problem_, better);
    if (!problem_.isFeasible(point) || objective(point) > objective(better)) point = better;
    best_ = converge(problem_, std::move(point));
    if (objective(best_->point) > objective(better) + provedMargin(problem_, better) / 2) best_ = LocalResult{better};
  }

  // No point meets all the constraints. But the local search may have blamed too few of them, which do hold together
  // at some point that it missed. Others are then added until the blame is proved.
  void proveConflict(const EnclosedProblem& enclosed, Optimum& found) {
    auto conflicts = [&](const std::vector<bool>& kept) {
      if (std::ranges::count(kept, false) == 0) return true;
      Problem part(problem_, kept);
      bool holds = false;
      auto stop = [&holds](const Point& /*feasible*/) {
        holds = true;
        return -infinity;
      };
      return excludeAll(part, enclosed, {.keptRows = kept}, found.x, stop) == Proof::Proved && !holds;
    };
    std::vector<bool> blamed(problem_.rows());
    blamed[0] = true;
    for (const std::size_t row : found.rows) blamed[row] = true;
    if (conflicts(blamed)) return;
    std::vector<bool> kept(problem_.rows(), true);
    found.rows.clear();
    int trials = 0;
    for (std::size_t row = 1; row < kept.size(); ++row) {
      kept[row] = false;
      kept[row] = blamed[row] || ++trials > mostAcquittals || !conflicts(kept);
      if (kept[row]) found.rows.push_back(row);
    }
  }

  bool wantsMore() const {
    const double work = problem_.work() - earlierWork_;
    if (isAnswered() || (best_ && started_ >= usualStarts)) return started_ < usualStarts && work < usualWork;
    if (problem_.structure() != nullptr) {
      const bool hasSuccessor = problem_.unknowns() <= mostGeneralUnknowns;
      return started_ < usualStarts &&
             (work < (hasSuccessor ? structuredTrialWork : mostWork) || started_ < fewestStarts);
    }
    return started_ < mostStarts && (work < mostWork || (started_ < fewestStarts && work < secondStartWork));
  }

  void keepIfClosest(Point point) {
    if (point.defined() && (!closest_ || problem_.violation(point) < problem_.violation(*closest_)))
      closest_ = std::move(point);
  }

  void tryByStructure(const Point& start) {
    const double allowed =
        isAnswered() ? std::max(usualWork / 2, furtherStartFactor * problem_.work()) : structuredWork;
    LocalResult result = descendByStructure(problem_, start, allowed);
    if (!problem_.isFeasible(result.point)) return keepIfClosest(std::move(result.point));
    const auto beats = [this](const Point& point, const Point& than) {
      return isClearlyBetter(point, than) && problem_.isPlainlyBetter(point, than);
    };
    if (best_ &&
        (best_->optimal || !result.optimal ? !beats(result.point, best_->point) : beats(best_->point, result.point)))
      return;
    best_ = polled(std::move(result));
  }

  void tryFrom(const Point& start) {
    if (!start.defined()) return;
    ++started_;
    if (problem_.structure() != nullptr) return tryByStructure(start);
    Point point = approachMinimum(problem_, start);
    if (!problem_.isFeasible(point)) return keepIfClosest(std::move(point));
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
              explains && problem_.unknowns() <= mostGeneralUnknowns
                  ? irreducibleInfeasibleSet(problem_, *closest_, seed_)
                  : problem_.violatedRows(*closest_)};
    }
    if (problem_.isLarge() && problem_.structure() != nullptr) {
      Looseness loose = loosenessOfLarge(problem_, *best_);
      if (!loose.unbounded.empty()) return {OptimumStatus::Unbounded, best_->point.x, {}, std::move(loose.unbounded)};
      if (!best_->optimal) return {OptimumStatus::Stalled, best_->point.x};
      return {OptimumStatus::Found, best_->point.x, best_->activeRows, std::move(loose.free)};
    }
    std::vector<std::size_t> unbounded = unboundedUnknowns(problem_, best_->point, isProved_);
    if (!unbounded.empty()) return {OptimumStatus::Unbounded, best_->point.x, {}, std::move(unbounded)};
    if (!best_->optimal && !isProved_) return {OptimumStatus::Stalled, best_->point.x};
    const auto free = explains ? freeUnknowns(problem_, best_->point) : std::vector<std::size_t>();
    Point point = movedInsideLimits(problem_, withFreeUnknownsNearStart(problem_, best_->point, free));
    // Even so small a move can cross a jump.
    if (!point.isNoisy() && objective(point) > objective(best_->point) + marginOfObjective * point.rows[0].scale)
      point = best_->point;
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
  double earlierWork_ = 0;  // of the starts that used the structure, if they failed
  double lowestSeen_ = infinity;
  Vector lowestPoint_;
  bool isProved_ = false;
  std::optional<LocalResult> best_;  // feasible
  std::optional<Point> closest_;     // not feasible
};

}  // namespace

Optimum findOptimum(const System& system, std::size_t equations, std::uint64_t seed, const EnclosedProblem* enclosed,
                    const Structure* structure) {
  if (hasEmptyRange(system)) return {OptimumStatus::NeverDefined, lowEnds(system)};
  Multistart multistart(system, equations, seed, structure);
  Optimum found = multistart.search();
  if (system.isLarge()) found.proof = Proof::TooManyUnknowns;
  return enclosed != nullptr && !system.isLarge() ? multistart.prove(*enclosed, std::move(found)) : found;
}

Optimum followOptimum(const System& system, std::size_t equations, std::span<const double> previous,
                      const Structure* structure) {
  if (hasEmptyRange(system)) return {OptimumStatus::NeverDefined, lowEnds(system)};
  return Multistart(system, equations, 0, structure).follow(previous);
}

}  // namespace camc::optimize
