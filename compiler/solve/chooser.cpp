#include "compiler/solve/chooser.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "runtime/combinations/best.h"

namespace camc::solve {
namespace {

using intervals::Proof;

// For one group of choices, in additions: some ten seconds. It grows to hold this many combinations of plain formulas.
constexpr double choiceBudget = 2e10;
constexpr double plainCombinations = 1e7;
// Of the budget, for each search that only serves to explain the answer.
constexpr double explainingShare = 0.1;
// What a trial and a bound cost beyond their formulas, and first guesses at the rest.
constexpr double trialOverhead = 100;
constexpr double boundWorkPerStep = 60;
constexpr double evaluationsPerBlock = 1000;
// Objectives are equal within this share of their value, or of their largest term where the terms cancel.
constexpr double tieOfValue = 1e-9;
constexpr double tieOfTerms = 1e-12;
// This many combinations are each solved just as `camc solve` would. Of more, only those that may win are.
constexpr double mostThoroughTrials = 256;
// What a demand misses by if it has no margin: as much as a check whose one side is nothing beside the other.
constexpr double wholeMiss = 1;

}  // namespace

Chooser::Chooser(Solver& solver, std::size_t decision)
    : solver_(solver),
      decision_(solver.plan().decisions[decision]),
      screen_(solver.program().screen(decision)),
      chosen_(solver.chosen_[decision]),
      bestBounds_(solver.choiceBounds_[decision]) {}

void Chooser::place(const Combination& combination) {
  for (std::size_t i = 0; i < combination.size(); ++i)
    solver_.set(solver_.plan().graph[decision_.positions[i]].index, combination[i]);
}

std::vector<std::string> Chooser::settings(const Combination& combination) const {
  std::vector<std::string> all;
  all.reserve(combination.size());
  for (std::size_t i = 0; i < combination.size(); ++i) {
    const model::Choice& choice = solver_.model().choices[decision_.group.choices[i]];
    const double value = decision_.values[i] != graph::noNode ? solver_.value(decision_.values[i]) : 0;
    all.push_back(solver_.model().showChoice(choice, choice.fixed.value_or(combination[i]), value));
  }
  return all;
}

double Chooser::missOf(const plan::Demand::Sides& sides) const {
  if (sides.relation == graph::Op::NotEqual) return wholeMiss;
  auto point = [this](NodeId side) {
    const double value = solver_.value(side);
    return std::isnan(value) ? Interval::empty() : Interval::point(value);
  };
  return shortfall(sides.relation, point(sides.left), point(sides.right));
}

const plan::Demand::Sides* Chooser::worstComparison(const plan::Demand& check) const {
  auto fails = [this](const plan::Demand::Sides& sides) {
    return graph::apply(sides.relation, solver_.value(sides.left), solver_.value(sides.right)) == 0;
  };
  const plan::Demand::Sides* worst = nullptr;
  for (const plan::Demand::Sides& sides : check.comparisons) {
    if (fails(sides) && (worst == nullptr || missOf(sides) > missOf(*worst))) worst = &sides;
  }
  return worst;
}

// A `where` or a fault comes before any check, which says little of a design that cannot exist.
void Chooser::judge(const plan::Decision::Step& step, Fate& fate) const {
  double worst = fate.broken != nullptr ? fate.trial.miss : -1;
  for (const plan::Demand& demand : step.demands) {
    const double holds = solver_.value(demand.holds);
    if (holds == 1) continue;
    const bool isVerdict = demand.kind == plan::Demand::Kind::Check && holds == 0;
    const plan::Demand::Sides* sides = isVerdict ? worstComparison(demand) : nullptr;
    const double miss = !isVerdict ? HUGE_VAL : sides != nullptr ? missOf(*sides) : wholeMiss;
    fate.trial.miss += miss;
    if (miss > worst) std::tie(fate.broken, worst) = std::pair(&demand, miss);
  }
}

bool Chooser::solveBlock(std::size_t index, plan::RoutineId after, Search search) {
  Attempt& attempt = solver_.attempts_[index];
  const bool found = solver_.solveBlock(solver_.plan().blocks[index], attempt, search, after);
  const Proof proof = std::visit([](const auto& result) { return result.proof; }, attempt.result);
  if (proof != Proof::Proved) proof_ = proof;
  if (const auto* roots = std::get_if<roots::Roots>(&attempt.result)) {
    hasUnprovedRoot_ = hasUnprovedRoot_ || proof != Proof::Proved;
    isUnsettled_ = roots->status == roots::RootStatus::NotUnique;
  } else {
    const optimize::OptimumStatus status = std::get<optimize::Optimum>(attempt.result).status;
    isUnsettled_ = status == optimize::OptimumStatus::Stalled;
    isUnbounded_ = status == optimize::OptimumStatus::Unbounded;
    // The checks at the point that came closest say which of them stands in the way.
    if (status == optimize::OptimumStatus::Infeasible) solver_.run(after);
  }
  return found;
}

Fate Chooser::attempt(const Combination& combination, Aim aim, Search search, double cutoff) {
  graph::Workspace& workspace = solver_.workspace_;
  const std::size_t mark = workspace.mark();
  auto unprovedBefore = std::exchange(workspace.unproved, {});
  const double before = spent();
  proof_ = Proof::Proved;
  hasUnprovedRoot_ = isUnsettled_ = isUnbounded_ = false;
  Fate fate;
  double score = combinations::ruledOut;
  forgetStore();
  place(combination);
  solver_.run(decision_.steps.front().routine);
  for (std::size_t i = 0; i < decision_.steps.size(); ++i) {
    const plan::Decision::Step& step = decision_.steps[i];
    const std::size_t block = decision_.firstBlock + i - 1;
    if (i > 0 && !solveBlock(block, step.routine, search)) {
      const auto* optimum = std::get_if<optimize::Optimum>(&solver_.attempts()[block].result);
      if (optimum != nullptr && optimum->status == optimize::OptimumStatus::Infeasible) judge(step, fate);
      if (fate.broken == nullptr) fate.trial.miss = HUGE_VAL;
      fate.failedBlock = block;
      break;
    }
    judge(step, fate);
    if (step.givesScore) score = solver_.value(decision_.score);
    if (aim == Aim::Best ? fate.broken != nullptr || score > cutoff : std::isinf(fate.trial.miss)) break;
  }
  if (!workspace.unproved.empty()) proof_ = workspace.unproved.begin()->second;
  workspace.unproved = std::move(unprovedBefore);
  workspace.release(mark);
  if (aim == Aim::Nearest || fate.holds()) fate.trial.score = score;
  fate.trial.work = spent() - before + trialOverhead;
  return fate;
}

Fate Chooser::examine(const Combination& combination) {
  return attempt(combination, Aim::Nearest, Search::Full, HUGE_VAL);
}

combinations::Trial Chooser::tryOne(const Combination& combination, Aim aim, Search search, double cutoff) {
  combinations::Trial trial = attempt(combination, aim, search, cutoff).trial;
  if (aim == Aim::Nearest) {
    trial.score = std::isinf(trial.miss) ? combinations::ruledOut : trial.miss;
    return trial;
  }
  if (search != Search::Full && hasUnprovedRoot_ && trial.score <= cutoff) {
    const double quickWork = trial.work;
    trial = attempt(combination, aim, Search::Full, cutoff).trial;
    trial.work += quickWork;
  }
  if (std::isfinite(trial.score)) {
    const double scale = solver_.value(decision_.scoreScale);
    trial.tie = std::max(tieOfValue * std::abs(trial.score), std::isfinite(scale) ? tieOfTerms * scale : 0);
  }
  trial.endsSearch = isUnbounded_;
  if (proof_ != Proof::Proved) chosen_.proof = proof_;
  if (isUnsettled_ && chosen_.unsettled++ == 0) chosen_.firstUnsettled = settings(combination);
  return trial;
}

combinations::Problem Chooser::problemFor(Aim aim, Search search) {
  const plan::Plan& plan = solver_.plan();
  if (search != Search::Full || decision_.combinations() > mostThoroughTrials) search = Search::Quick;
  combinations::Problem problem{.counts = decision_.counts, .trialWork = trialOverhead};
  if (aim == Aim::Nearest || !decision_.group.optimizes) problem.leastScore = 0;
  for (const plan::Decision::Step& step : decision_.steps) {
    problem.trialWork += plan.routines[step.routine].cost;
    problem.boundWork += boundWorkPerStep * static_cast<double>(plan.routines[step.routine].steps.size());
  }
  for (std::size_t i = decision_.firstBlock; i < decision_.endBlock(); ++i)
    problem.trialWork += evaluationsPerBlock * (plan.routines[plan.blocks[i].residuals].cost + trialOverhead);
  problem.tryOne = [=, this](const Combination& combination, double cutoff) {
    return tryOne(combination, aim, search, cutoff);
  };
  // A short list is over before its bounds would be ready, so they are made on first use.
  problem.bound = [aim, this, bounds = std::shared_ptr<ChoiceBounds>()](const combinations::Box& box, double cutoff,
                                                                        double effort) mutable {
    if (!bounds) {
      if (aim == Aim::Best) bounds = bestBounds_;
      if (!bounds) bounds = std::make_shared<ChoiceBounds>(solver_.plan(), decision_, aim);
      if (aim == Aim::Best) bestBounds_ = bounds;
      bounds->read(solver_.store());
    }
    return bounds->over(box, cutoff, effort);
  };
  if (aim == Aim::Best && screen_.run != nullptr) {
    static_assert(combinations::screenMultiple % codegen::mostLanes == 0);
    problem.screen = [this](const double* positions, double* scores, std::size_t count) {
      screen_.run(solver_.store(), positions, scores, static_cast<std::int64_t>(count));
    };
    problem.screenWork = screen_.work;
  }
  if (decision_.sieve) problem.sieve = sieveFor(aim, search);
  return problem;
}

double Chooser::budget() const {
  // Half of the work may go into bounds that exclude nothing, and some into a walk.
  constexpr double headroom = 4;
  return std::max(choiceBudget, headroom * plainCombinations * screen_.work);
}

bool Chooser::choose(Search search) {
  chosen_ = {};
  const combinations::Best best = combinations::findBest(problemFor(Aim::Best, search), budget());
  chosen_.finished = best.finished;
  if (siftedProof_ != Proof::Proved) chosen_.proof = siftedProof_;
  if (chosen_.unsettled > 0 && chosen_.proof == Proof::Proved) chosen_.proof = Proof::Undecided;
  if (!best.finished) chosen_.proof = Proof::OutOfWork;
  if (!best.combination) return false;
  chosen_.positions = *best.combination;
  chosen_.trial = best.trial;
  place(chosen_.positions);
  solver_.run(decision_.after);
  return true;
}

std::vector<Combination> Chooser::nextBest(std::size_t most) {
  const Chosen winner = chosen_;
  std::vector<Combination> ranked{winner.positions};
  while (ranked.size() <= most && winner.finished) {
    const combinations::Best next =
        combinations::findBest(problemFor(Aim::Best, Search::Full), explainingShare * budget(), ranked);
    if (!next.combination || !next.finished) break;
    ranked.push_back(*next.combination);
  }
  chosen_ = winner;
  return {ranked.begin() + 1, ranked.end()};
}

Combination Chooser::nearest() {
  return combinations::findBest(problemFor(Aim::Nearest, Search::Full), explainingShare * choiceBudget)
      .combination.value_or(Combination(decision_.counts.size()));
}

std::optional<Failure> Chooser::solveAt(const Combination& combination) {
  place(combination);
  solver_.run(decision_.after);
  solver_.isSolved_ = false;
  solver_.madeDecisions_ = static_cast<std::size_t>(&decision_ - solver_.plan().decisions.data()) + 1;
  for (std::size_t& block = solver_.solvedBlocks_ = decision_.firstBlock; block < decision_.endBlock(); ++block) {
    if (!solveBlock(block, solver_.plan().blocks[block].after, Search::Full)) return Failure{block};
  }
  return std::nullopt;
}

}  // namespace camc::solve
