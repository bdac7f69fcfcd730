#include "compiler/solve/solver.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "compiler/solve/block_structure.h"
#include "compiler/solve/chooser.h"
#include "compiler/solve/enclosed_optimum.h"
#include "compiler/solve/progress.h"
#include "runtime/nonlinear/budget.h"
#include "runtime/nonlinear/tolerance.h"

namespace camc::solve {
namespace {

// What a search does around each run of a routine, in additions.
constexpr double runOverhead = 100;
// A watcher is told of a search after each so many.
constexpr double workBetweenNews = 1e4;

double typicalPoint(const nonlinear::Range& search) {
  if (search.near) return *search.near;
  if (std::isfinite(search.low) && std::isfinite(search.high)) return (search.low + search.high) / 2;
  return std::isfinite(search.low) ? search.low + 1 : std::isfinite(search.high) ? search.high - 1 : 1;
}

roots::Effort effortOf(Search search) {
  return search == Search::Full    ? roots::Effort::Full
         : search == Search::Terse ? roots::Effort::Terse
                                   : roots::Effort::Quick;
}

// Of a rough residual. One that has no value would have none if it were exact, either.
bool isPlainlyNoRoot(double residual, double error) {
  return std::isnan(residual) || (error > 0 && std::abs(residual) > 10 * error);
}

}  // namespace

Solver::Compiled::Compiled(plan::Plan made, codegen::Tuning tuning, graph::RunSettings settings)
    : plan(std::move(made)), program(plan, tuning), fixedLists(settings), fixedStore(plan.store) {
  program.run(plan.fixed, fixedStore.data(), fixedLists);
}

Solver::Solver(const model::Model& model, std::shared_ptr<const Compiled> compiled, graph::RunSettings settings)
    : model_(&model),
      compiled_(std::move(compiled)),
      store_(compiled_->fixedStore),
      workspace_(settings),
      attempts_(plan().blocks.size()),
      enclosers_(plan().blocks.size()),
      chosen_(plan().decisions.size()),
      choiceBounds_(plan().decisions.size()) {}

std::optional<Solver> Solver::compile(const model::Model& model, const plan::Request& request, codegen::Tuning tuning,
                                      graph::RunSettings settings, Diagnostics& diagnostics) {
  std::optional<plan::Plan> plan = plan::makePlan(model, request, diagnostics);
  if (!plan) return std::nullopt;
  return Solver(model, std::make_shared<Compiled>(std::move(*plan), tuning, settings), settings);
}

Solver Solver::fork() const { return {*model_, compiled_, {workspace_.settings.seed, 1}}; }

void Solver::run(plan::RoutineId routine) {
  const double before = workspace_.work;
  program().run(routine, store_.data(), workspace_);
  spent_ += std::max(plan().routines[routine].cost, workspace_.work - before) + runOverhead;
  if (spent_ > spentWhenTold_ + workBetweenNews) tellProgress();
}

void Solver::tellProgress() {
  spentWhenTold_ = spent_;
  SearchWatcher* watcher = SearchWatcher::current();
  if (watcher == nullptr || isSolved_) return;
  const bool chooses = madeDecisions_ < chosen_.size() && plan().decisions[madeDecisions_].firstBlock == solvedBlocks_;
  if (!chooses && solvedBlocks_ >= plan().blocks.size()) return;
  const plan::Group& group = chooses ? plan().decisions[madeDecisions_].group : plan().blocks[solvedBlocks_].group;
  const std::uint32_t first = chooses ? model_->choices[group.choices.front()].variable : group.unknowns.front();
  watcher->advanced({model_->variables[first].path, group.choices.size() + group.unknowns.size(), spent_,
                     chooses ? 0 : nonlinear::Budget::shareSpent()});
}

void Solver::place(const plan::Block& block, std::span<const double> x) {
  for (std::size_t i = 0; i < x.size(); ++i) store_[block.group.unknowns[i]].number = x[i];
}

void Solver::runAt(const plan::Block& block, plan::RoutineId routine, std::span<const double> x) {
  place(block, x);
  std::size_t mark = workspace_.mark();
  run(routine);
  workspace_.release(mark);
}

double Solver::costOf(const plan::Block& block, const std::vector<nonlinear::Range>& searches) {
  const plan::Routine& residuals = plan().routines[block.residuals];
  bool plain =
      std::ranges::all_of(residuals.steps, [this](NodeId step) { return graph::isArithmetic(plan().graph[step].op); });
  if (plain || residuals.cost > nonlinear::expensiveCost) return residuals.cost;
  std::vector<double> x(searches.size());
  std::ranges::transform(searches, x.begin(), typicalPoint);
  workspace_.work = 0;
  runAt(block, block.residuals, x);
  return std::max(residuals.cost, workspace_.work);
}

intervals::BoxFunction Solver::enclosureOf(const plan::Block& block) {
  const std::vector<NodeId>& steps = plan().routines[block.residuals].steps;
  std::shared_ptr<enclosure::Encloser>& encloser = enclosers_[static_cast<std::size_t>(&block - plan().blocks.data())];
  if (!encloser) {
    if (!enclosure::canEnclose(plan().graph, steps)) return nullptr;
    std::vector<NodeId> outputs;
    for (auto part : {&plan::Row::gap, &plan::Row::scale}) {
      for (const plan::Row& row : block.rows) outputs.push_back(row.*part);
    }
    // A gap is computed here from its two sides, unless it was simplified to one of them.
    std::set<NodeId> gaps;
    for (const plan::Row& row : block.rows) {
      if (row.gap != row.left) gaps.insert(row.gap);
    }
    auto varies = [&](NodeId id) { return std::ranges::binary_search(steps, id) || gaps.contains(id); };
    encloser = std::make_shared<enclosure::Encloser>(plan().graph, block.unknowns, outputs, varies);
  }
  encloser->read([this](NodeId id) { return store_[plan().slots[id]]; });
  return [this, encloser](std::span<const Interval> box, std::span<intervals::Enclosure> outputs) {
    const double work = encloser->enclose(box, outputs);
    spent_ += work;
    return work;
  };
}

nonlinear::System Solver::systemOf(const plan::Block& block, Attempt& attempt) {
  attempt.searches.clear();
  attempt.left = attempt.right = attempt.gap = Interval::empty();
  for (const plan::Limits& limits : block.limits) {
    nonlinear::Range& search = attempt.searches.emplace_back(nonlinear::Range{value(limits.low), value(limits.high)});
    if (limits.near != graph::noNode && std::isfinite(value(limits.near)))
      search.near = std::min(std::max(value(limits.near), search.low), search.high);
  }
  nonlinear::System system{attempt.searches, block.rows.size()};
  system.cost = costOf(block, attempt.searches);
  if (!block.isLarge()) system.enclose = enclosureOf(block);
  system.workDone = [this] { return workspace_.work; };
  auto roughlySuffices = [this, &block, cost = system.cost](std::span<const double> x) {
    graph::Shortcuts& shortcuts = workspace_.shortcuts;
    shortcuts.roughWork = cost;
    shortcuts.wasRough = false;
    runAt(block, block.residuals, x);
    shortcuts.roughWork.reset();
    const plan::Row& row = block.rows.front();
    return !shortcuts.wasRough || isPlainlyNoRoot(value(row.left) - value(row.right), value(row.noise));
  };
  system.evaluate = [this, &block, &attempt, roughlySuffices](std::span<const double> x,
                                                              std::span<nonlinear::Residual> residuals) {
    bool rough = block.rows.size() == 1 && !block.group.optimizes;
    if (!rough || !roughlySuffices(x)) runAt(block, block.residuals, x);
    for (std::size_t i = 0; i < residuals.size(); ++i) {
      const plan::Row& row = block.rows[i];
      double left = value(row.left);
      double right = value(row.right);
      residuals[i] = {left - right, value(row.scale), value(row.noise)};
      if (left * right > 0)
        std::tie(residuals[i].plus, residuals[i].minus) = left > 0 ? std::pair(left, right) : std::pair(-right, -left);
    }
    attempt.left.include(value(block.rows[0].left));
    attempt.right.include(value(block.rows[0].right));
    attempt.gap.include(residuals[0].value);
  };
  if (block.isLarge()) {
    system.pattern = patternOf(block.slopes, block.rows.size(), block.unknowns.size());
    system.differentiate = [this, &block](std::span<const double> x, std::span<double> jacobian) {
      runAt(block, block.jacobian, x);
      for (std::size_t k = 0; k < jacobian.size(); ++k) jacobian[k] = value(block.slopes[k].node);
    };
  } else if (block.differentiated) {
    system.differentiate = [this, &block](std::span<const double> x, std::span<double> jacobian) {
      runAt(block, block.jacobian, x);
      std::ranges::fill(jacobian, 0);
      for (const plan::Slope& slope : block.slopes) jacobian[slope.row * x.size() + slope.column] = value(slope.node);
    };
  }
  return system;
}

bool Solver::isRefused(const plan::Block& block, std::span<const double> x) {
  if (block.guards.empty()) return false;
  runAt(block, block.judge.value_or(block.after), x);
  return std::ranges::any_of(block.guards, [this](NodeId guard) { return value(guard) == 0; });
}

// Takes the first of the roots that no `where` refuses, and drops the refused from the others.
void Solver::settle(const plan::Block& block, roots::Roots& roots) {
  if (block.guards.empty() || roots.others.empty()) return;
  std::vector<std::vector<double>> allowed{roots.x};
  allowed.insert(allowed.end(), roots.others.begin(), roots.others.end());
  std::erase_if(allowed, [&](const std::vector<double>& x) { return isRefused(block, x); });
  // A root that was not listed may be the one to take, or stand beside it.
  if (roots.hasMore && allowed.size() <= roots.others.size()) roots.proof = intervals::Proof::Undecided;
  if (allowed.empty()) return;
  roots.x = allowed.front();
  roots.others.assign(allowed.begin() + 1, allowed.end());
}

optimize::Optimum Solver::optimumOf(const plan::Block& block, const nonlinear::System& system,
                                    std::span<const double> previous) {
  const auto runAndRead = [this, &block](plan::RoutineId routine, std::span<const double> x,
                                         const std::function<void(const graph::Slot*)>& read) {
    place(block, x);
    const std::size_t mark = workspace_.mark();
    run(routine);
    read(store_.data());
    workspace_.release(mark);
  };
  const std::optional<optimize::Structure> known = structureOf(plan(), block, system, runAndRead);
  const optimize::Structure* structure = known ? &*known : nullptr;
  if (!previous.empty()) {
    optimize::Optimum followed = optimize::followOptimum(system, block.equalities, previous, structure);
    if (followed.status == optimize::OptimumStatus::Found) return followed;
  }
  const std::unique_ptr<optimize::EnclosedProblem> enclosed =
      block.isLarge() ? nullptr : encloseOptimum(plan(), block, store_);
  return optimize::findOptimum(system, block.equalities, workspace_.settings.seed, enclosed.get(), structure);
}

bool Solver::searchBlock(const plan::Block& block, Attempt& attempt, Search search) {
  std::vector<double> previous;
  if (search == Search::Follow) previous = std::visit([](const auto& result) { return result.x; }, attempt.result);
  nonlinear::System system = systemOf(block, attempt);
  if (!std::ranges::all_of(system.unknowns, [](const nonlinear::Range& range) { return range.low < range.high; })) {
    const bool isEmpty =
        std::ranges::any_of(system.unknowns, [](const nonlinear::Range& range) { return range.low > range.high; });
    attempt.result = roots::Roots{.status = roots::RootStatus::NeverDefined,
                                  .proof = isEmpty ? intervals::Proof::Proved : intervals::Proof::Undecided};
    return false;
  }
  bool found = false;
  if (block.group.optimizes) {
    optimize::Optimum optimum = optimumOf(block, system, previous);
    found = optimum.status == optimize::OptimumStatus::Found;
    attempt.result = std::move(optimum);
  } else {
    roots::Roots roots;
    if (!previous.empty()) roots = roots::followRoot(system, previous);
    if (roots.status != roots::RootStatus::Found) roots = roots::findRoots(system, effortOf(search));
    found = roots.status == roots::RootStatus::Found;
    if (found && search == Search::Terse && isRefused(block, roots.x))
      roots = roots::findRoots(system, roots::Effort::Full);
    if (found) settle(block, roots);
    attempt.result = std::move(roots);
  }
  std::visit([&](const auto& result) { place(block, result.x); }, attempt.result);
  return found;
}

bool Solver::searchWithShortcuts(const plan::Block& block, Attempt& attempt, Search search, bool skipsProofs) {
  workspace_.shortcuts = {.steers = true, .skipsProofs = skipsProofs};
  bool found = searchBlock(block, attempt, search);
  const bool hasSteered = std::exchange(workspace_.shortcuts, {.skipsProofs = skipsProofs}).hasSteered;
  if (found && hasSteered) {
    runAt(block, block.residuals, {});
    auto defined = [this](const plan::Row& row) {
      return !std::isnan(value(row.left)) && !std::isnan(value(row.right));
    };
    found = std::ranges::all_of(block.rows, defined) || searchBlock(block, attempt, search);
  }
  workspace_.shortcuts = {};
  return found;
}

// A search proves no `highest` or `integral` at the points that it passes through. If a proof at the point where it
// ends shows that their samples miss something, it starts again and proves them everywhere.
bool Solver::solveBlock(const plan::Block& block, Attempt& attempt, Search search, plan::RoutineId after) {
  for (bool skipsProofs = true;; skipsProofs = false) {
    const auto unprovedBefore = workspace_.unproved;
    const bool found = searchWithShortcuts(block, attempt, search, skipsProofs);
    workspace_.unproved = unprovedBefore;
    if (found) {
      run(after);
    } else if (block.searchesRange) {
      // A failed search may have ended where the missed feature is too weak to show.
      std::vector<double> ended;
      std::vector<double> typical;
      for (std::size_t i = 0; i < attempt.searches.size(); ++i) {
        ended.push_back(store_[block.group.unknowns[i]].number);
        typical.push_back(typicalPoint(attempt.searches[i]));
      }
      runAt(block, block.residuals, typical);
      workspace_.unproved = unprovedBefore;
      runAt(block, block.residuals, ended);
    }
    if (!skipsProofs || !block.searchesRange || !workspace_.shortcuts.wasCorrected) return found;
  }
}

// Makes the choices that come before the next block.
bool Solver::decide(Search search) {
  for (; madeDecisions_ < chosen_.size() && plan().decisions[madeDecisions_].firstBlock == solvedBlocks_;
       ++madeDecisions_) {
    if (!Chooser(*this, madeDecisions_).choose(search)) return false;
  }
  return true;
}

std::optional<Failure> Solver::solve(Search search) {
  if (search == Search::Follow && !canFollow_) search = Search::Quick;
  canFollow_ = isSolved_ = false;
  workspace_.release(0);
  workspace_.unproved.clear();
  run(plan().parameters);
  for (solvedBlocks_ = madeDecisions_ = 0;; ++solvedBlocks_) {
    if (!decide(search)) return Failure{solvedBlocks_, madeDecisions_};
    if (solvedBlocks_ == plan().blocks.size()) break;
    const plan::Block& block = plan().blocks[solvedBlocks_];
    // The winning combination is solved as it was when it won.
    if (!solveBlock(block, attempts_[solvedBlocks_], madeDecisions_ > 0 ? Search::Full : search, block.after))
      return Failure{solvedBlocks_};
  }
  beforeProbes_ = workspace_.mark();
  run(plan().probes);
  isSolved_ = true;
  canFollow_ = search == Search::Full || search == Search::Terse || wasUnique();
  return std::nullopt;
}

std::vector<std::uint32_t> Solver::positions() const {
  std::vector<std::uint32_t> positions(model_->choices.size(), model::none);
  for (std::size_t i = 0; i < madeDecisions_; ++i) {
    for (std::uint32_t index : plan().decisions[i].group.choices) {
      const model::Choice& choice = model_->choices[index];
      positions[index] = choice.fixed.value_or(static_cast<std::uint32_t>(store_[choice.variable].number));
    }
  }
  return positions;
}

bool Solver::wasUnique() const {
  return std::ranges::all_of(attempts_, [](const Attempt& attempt) {
    const auto* roots = std::get_if<roots::Roots>(&attempt.result);
    return roots == nullptr || roots->others.empty();
  });
}

bool Solver::wasProved() const {
  const auto reached = std::span(attempts_).first(std::min(solvedBlocks_ + 1, attempts_.size()));
  return std::ranges::all_of(reached, [](const Attempt& attempt) {
    return std::visit([](const auto& result) { return result.proof == intervals::Proof::Proved; }, attempt.result);
  });
}

void Solver::probe(std::uint32_t variable, double value) {
  set(variable, value);
  workspace_.release(beforeProbes_);
  run(plan().probes);
}

const graph::Outcome* Solver::outcome(NodeId call) const {
  auto lowered = plan().lowered.find(call);
  if (lowered == plan().lowered.end()) return nullptr;
  auto computes = [&](plan::RoutineId routine) {
    return std::ranges::binary_search(plan().routines[routine].writes, lowered->second);
  };
  bool ran = isSolved_ || computes(plan().fixed) || computes(plan().parameters);
  for (std::size_t i = 0; i < madeDecisions_ && !ran; ++i) ran = computes(plan().decisions[i].after);
  for (std::size_t i = 0; i < solvedBlocks_ && !ran; ++i) ran = computes(plan().blocks[i].after);
  return ran ? store_[plan().slots[lowered->second]].record->outcome : nullptr;
}

intervals::Proof Solver::proofOf(const graph::Procedure& search) const {
  for (const graph::Workspace* workspace : {&compiled_->fixedLists, &workspace_}) {
    if (auto failed = workspace->unproved.find(&search); failed != workspace->unproved.end()) return failed->second;
  }
  return intervals::Proof::Proved;
}

graph::Evaluator Solver::evaluator() const {
  std::vector<double> variables;
  variables.reserve(model_->variables.size());
  for (std::size_t i = 0; i < model_->variables.size(); ++i) variables.push_back(store_[i].number);
  graph::Evaluator evaluator(model_->graph, std::move(variables), workspace_.settings);
  for (const auto& [node, lowered] : plan().lowered) {
    if (model_->graph[node].op == graph::Op::Call && outcome(node) != nullptr)
      evaluator.assume(node, store_[plan().slots[lowered]]);
  }
  return evaluator;
}

}  // namespace camc::solve
