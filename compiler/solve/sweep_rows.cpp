// How a sweep's rows are solved, and shared among threads.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <mutex>
#include <numeric>
#include <set>
#include <thread>

#include "compiler/solve/choice_gaps.h"
#include "compiler/solve/outcomes.h"
#include "compiler/solve/sweep_variant.h"

namespace camc::solve {
namespace {

constexpr std::uint64_t mostFullSearches = 256;  // a sweep this short solves each row in full
// From here, rows that cannot be proved are followed all the same.
constexpr std::uint64_t longSweep = codegen::longRun;
constexpr std::size_t vectorStretch = 8192;
constexpr std::size_t scalarStretch = 64;
// A voucher costs about as much as solving a few rows.
constexpr std::size_t fewestVouchedRows = 8;

Interval boundsOf(std::span<const double> values) {
  Interval bounds = Interval::empty();
  for (double value : values) bounds.include(value);
  return bounds;
}

}  // namespace

// Tries a few rows, from the first corner of the sweep to the last.
bool Sweep::isAnyRowProved(const Variant& variant) const {
  const plan::Plan& plan = variant.solver->plan();
  auto hasNoChance = [&](const plan::Block& block) {
    return block.group.optimizes || !enclosure::canEnclose(plan.graph, plan.routines[block.residuals].steps);
  };
  if (std::ranges::any_of(plan.blocks, hasNoChance)) return false;
  Solver solver = variant.solver->fork();
  return std::ranges::any_of(std::array{0.0, 0.3, 0.7, 1.0}, [&](double share) {
    variant.setAxes(solver, [&](std::size_t i) {
      return axes()[i].at(static_cast<std::uint64_t>(share * static_cast<double>(axes()[i].count - 1)));
    });
    solver.solve();
    return solver.wasProved();
  });
}

void Sweep::chooseMethod(Variant& variant) const {
  const bool chooses = !variant.solver->plan().decisions.empty() || variants_.size() + 1 > runStarts_.size();
  if (rowCount_ <= mostFullSearches || chooses) return;
  if (BranchProver::suits(variant.solver->plan())) {
    auto valuesOf = [this](std::size_t i) {
      const model::Axis& axis = axes()[i];
      return axis.values.empty() ? boundsOf(std::array{axis.at(0), axis.at(axis.count - 1)}) : boundsOf(axis.values);
    };
    variant.method = Method::Vouching;
    variant.voucher = BranchProver(*variant.solver).vouch(variant.parameters(valuesOf), rowCount_);
  }
  if (!variant.voucher && rowCount_ >= longSweep && !isAnyRowProved(variant)) variant.method = Method::Trusting;
}

std::size_t Sweep::stretchLength() const {
  if (runsInLanes()) return vectorStretch;
  // A row of a short sweep may take seconds, so it is shared out and written alone unless it has a root to follow.
  auto follows = [](const std::unique_ptr<Variant>& variant) {
    return variant->method == Method::Vouching && !variant->solver->plan().blocks.empty();
  };
  return rowCount_ >= longSweep || std::ranges::any_of(variants_, follows) ? scalarStretch : 1;
}

class Sweep::Worker {
 public:
  Worker(Sweep& sweep, const std::atomic<bool>& stop) : sweep_(sweep), axes_(sweep.axes()), stop_(stop) {
    for (const std::unique_ptr<Variant>& variant : sweep.variants_) solvers_.push_back(variant->solver->fork());
    provers_.resize(solvers_.size());
    rows_.cells.resize(sweep.columns_.size());
  }

  const Rows& solve(std::uint64_t first, std::size_t count) {
    rows_.count = count;
    rows_.statuses.resize(count);
    for (std::vector<double>& column : rows_.cells) column.resize(count);
    fillVaried(first);
    first_ = first;
    std::set<std::size_t> present;
    for (std::size_t row = 0; row < (solvers_.size() > 1 ? count : 1); ++row) present.insert(runOf(row));
    for (std::size_t run : present) {
      run_ = run;
      variant_ = sweep_.runStarts_[run];
      solveRows(0, count);
    }
    return rows_;
  }

 private:
  void fillVaried(std::uint64_t first) {
    std::uint64_t run = 1;  // how many rows in a row have the same value
    for (std::size_t i = axes_.size(); i-- > 0; run *= axes_[i].count) {
      const model::Axis& axis = axes_[i];
      std::uint64_t position = first / run % axis.count;
      std::uint64_t left = run - first % run;
      std::vector<double>& cells = rows_.cells[i];
      auto round = cells.begin() + static_cast<std::ptrdiff_t>(std::min<std::uint64_t>(run * axis.count, cells.size()));
      for (auto cell = cells.begin(); cell != round; left = run) {
        auto length = std::min<std::ptrdiff_t>(static_cast<std::ptrdiff_t>(left), round - cell);
        cell = std::fill_n(cell, length, axis.choices.empty() ? axis.at(position) : static_cast<double>(position));
        position = position + 1 == axis.count ? 0 : position + 1;
      }
      for (auto cell = round; cell != cells.end();)
        cell = std::copy_n(cells.begin(), std::min(round - cells.begin(), cells.end() - cell), cell);
    }
  }

  static RowStatus statusOf(double status) {
    return std::isnan(status) ? RowStatus::NoSolution : status != 0 ? RowStatus::Ok : RowStatus::CheckFails;
  }

  const Variant& variant() const { return *sweep_.variants_[variant_]; }
  Solver& solver() { return solvers_[variant_]; }

  // Which combination of the varied options a row has. Each has a run of variants, among which its choices choose.
  std::size_t runOf(std::size_t row) const {
    std::size_t run = 0;
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      if (!axes_[i].choices.empty()) run = run * axes_[i].count + static_cast<std::size_t>(rows_.cells[i][row]);
    }
    return run;
  }

  // The first row from `row` on that belongs to the run in hand, or else `end`.
  std::size_t nextRow(std::size_t row, std::size_t end) const {
    while (row < end && solvers_.size() > 1 && runOf(row) != run_) ++row;
    return stop_ ? end : row;
  }

  void solveRows(std::size_t begin, std::size_t end) {
    switch (variant().method) {
      case Method::EachRow: return solveEach(begin, end);
      case Method::Vouching: return variant().voucher ? follow(begin, end, *variant().voucher) : bisect(begin, end);
      case Method::Trusting: return followOnTrust(begin, end);
    }
  }

  // A terse search of joint equations does not look for other solutions, so some rows are searched in full.
  void solveEach(std::size_t begin, std::size_t end) {
    for (std::size_t row = nextRow(begin, end); row < end; row = nextRow(row + 1, end)) {
      const bool isSampled = variant().method == Method::EachRow && (first_ + row) % scalarStretch == 0;
      solveRow(row, sweep_.rowCount_ <= mostFullSearches || isSampled ? Search::Full : Search::Terse);
    }
  }

  void bisect(std::size_t begin, std::size_t end) {
    std::size_t count = 0;
    for (std::size_t row = nextRow(begin, end); row < end; row = nextRow(row + 1, end)) ++count;
    if (count < fewestVouchedRows) return solveEach(begin, end);
    std::optional<BranchProver>& prover = provers_[variant_];
    if (!prover) prover.emplace(solver());
    auto valuesOf = [&](std::size_t i) { return boundsOf(std::span(rows_.cells[i]).subspan(begin, end - begin)); };
    if (const std::optional<Voucher> voucher = prover->vouch(variant().parameters(valuesOf), count))
      return follow(begin, end, *voucher);
    bisect(begin, std::midpoint(begin, end));
    bisect(std::midpoint(begin, end), end);
  }

  bool isAccepted(const Voucher& voucher) {
    const std::vector<plan::Block>& blocks = solver().plan().blocks;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      if (!voucher.accepts(i, solver().store()[blocks[i].group.unknowns[0]].number)) return false;
    }
    return true;
  }

  // Where a `where` refuses the root, a full search may take one of its rivals.
  bool mayTakeRival(std::size_t row, const Voucher& voucher) const {
    return rows_.statuses[row] == RowStatus::NoSolution && voucher.hasRivals();
  }

  void follow(std::size_t begin, std::size_t end, const Voucher& voucher) {
    bool hasLead = false;
    for (std::size_t row = nextRow(begin, end); row < end; row = nextRow(row + 1, end)) {
      if (voucher.hasNoSolution) {
        rows_.statuses[row] = RowStatus::NoSolution;
        continue;
      }
      if (hasLead && solveRow(row, Search::Follow) && isAccepted(voucher) && !mayTakeRival(row, voucher)) continue;
      hasLead = solveRow(row, Search::Terse) && isAccepted(voucher);
      if (hasLead && sweep_.runsInLanes()) return solveInLanes(row + 1, end, &voucher);
    }
  }

  // Once a row has had several solutions, the rest are searched.
  void followOnTrust(std::size_t begin, std::size_t end) {
    bool isFirst = true, hadSeveral = false;
    for (std::size_t row = nextRow(begin, end); row < end; row = nextRow(row + 1, end), isFirst = false) {
      const bool solved = solveRow(row, isFirst || hadSeveral ? Search::Quick : Search::Follow);
      if (!solver().wasProved()) sweep_.followedUnproved_ = true;
      hadSeveral = hadSeveral || (solved && !solver().wasUnique());
      if (solved && !hadSeveral && sweep_.runsInLanes()) return solveInLanes(row + 1, end, nullptr);
    }
  }

  std::optional<Failure> solveVariant(std::size_t row, Search search) {
    variant().setAxes(solver(), [&](std::size_t i) { return rows_.cells[i][row]; });
    const std::optional<Failure> failure = solver().solve(search);
    auto isOpen = [](const Chosen& chosen) { return !chosen.finished || chosen.unsettled > 0; };
    if (std::ranges::any_of(solver().chosen(), isOpen)) sweep_.unfinishedChoice_ = true;
    return failure;
  }

  // If none holds, any of them will show that.
  void chooseVariant(std::size_t row, Search search) {
    const std::size_t first = sweep_.runStarts_[run_];
    const std::size_t end = sweep_.runStarts_[run_ + 1];
    if (end == first + 1) return;
    Standings standings;
    for (variant_ = first; variant_ < end; ++variant_) standings.add(variant_, solver(), solveVariant(row, search));
    variant_ = standings.winner().value_or(first);
  }

  // Whether it has a solution.
  bool solveRow(std::size_t row, Search search) {
    chooseVariant(row, search);
    const bool solved = !solveVariant(row, search);
    const plan::Plan& plan = solver().plan();
    for (std::size_t i = 0; i < variant().shown.size(); ++i)
      rows_.cells[axes_.size() + i][row] = solver().value(plan.outputs[i]) + variant().firstChoices[i];
    rows_.statuses[row] = solved ? statusOf(solver().value(plan.rowStatus)) : RowStatus::NoSolution;
    if (rows_.statuses[row] != RowStatus::NoSolution) warnAboutRow(solver(), variant_, first_ + row);
    if (solved && !solver().wasUnique() && !hasNears(plan)) sweep_.severalRoots_ = true;
    return solved;
  }

  // Only the first row that has a warning is told of, whichever thread meets it.
  void warnAboutRow(const Solver& solver, std::size_t variant, std::uint64_t row) {
    if (row >= sweep_.warnedRow_) return;
    Diagnostics warnings = offTableWarnings(solver, sweep_.variants_[variant]->watches);
    std::ranges::move(gapsOfDecisions(solver), std::back_inserter(warnings));
    if (warnings.empty()) return;
    for (Diagnostic& off : warnings) off.note(fmt::format("this is in row {}; later rows may be so too", row + 1));
    const std::lock_guard lock(sweep_.warningMutex_);
    if (row >= sweep_.warnedRow_) return;
    sweep_.warnedRow_ = row;
    sweep_.rowWarnings_ = std::move(warnings);
  }

  static bool hasNears(const plan::Plan& plan) {
    return std::ranges::all_of(plan.blocks, [](const plan::Block& block) {
      return std::ranges::all_of(block.limits, [](const plan::Limits& limits) { return limits.near != graph::noNode; });
    });
  }

  // How many rows it takes for the fastest `vary`s to come round, if they do so often within a stretch.
  std::size_t period() const {
    std::uint64_t rows = 1;
    for (auto axis = axes_.rbegin(); axis != axes_.rend() && rows < codegen::mostLanes; ++axis) rows *= axis->count;
    return rows >= codegen::mostLanes && rows <= vectorStretch / 4 ? rows : codegen::mostLanes;
  }

  // The row before `first` has just been solved by a search.
  void solveInLanes(std::size_t first, std::size_t end, const Voucher* voucher) {
    const Solver& solver = solvers_[0];
    const plan::Plan& plan = solver.plan();
    std::size_t count = end - first;
    if (count == 0) return;
    std::size_t padded = (count + codegen::mostLanes - 1) / codegen::mostLanes * codegen::mostLanes;
    parameters_.resize(padded * axes_.size());
    results_.resize(padded * (plan.outputs.size() + 2));
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      auto place = std::ranges::find(plan.parameterNodes, axes_[i].variable,
                                     [&](NodeId node) { return plan.graph[node].index; });
      if (place == plan.parameterNodes.end()) continue;
      double* column = &parameters_[padded * static_cast<std::size_t>(place - plan.parameterNodes.begin())];
      std::fill(std::copy_n(&rows_.cells[i][first], count, column), column + padded, rows_.cells[i][end - 1]);
    }
    const std::size_t lead = period() * codegen::periodsRecalled;
    roots_.clear();
    for (const plan::Block& block : plan.blocks)
      roots_.insert(roots_.end(), lead + padded, solver.store()[block.group.unknowns[0]].number);
    solver.program().rowKernel()(solver.store(), parameters_.data(), results_.data(), static_cast<std::int64_t>(padded),
                                 roots_.data(), static_cast<std::int64_t>(period()));
    const std::size_t shown = sweep_.variants_[0]->shown.size();
    for (std::size_t i = 0; i < shown; ++i)
      std::copy_n(&results_[padded * i], count, &rows_.cells[axes_.size() + i][first]);
    const double* statuses = &results_[padded * plan.outputs.size()];
    const bool hasRivals = voucher != nullptr && voucher->hasRivals();
    auto hasStrayed = [&](std::size_t row) {
      for (std::size_t i = 0; i < plan.blocks.size(); ++i) {
        if (!voucher->accepts(i, roots_[i * (lead + padded) + lead + row])) return true;
      }
      return mayTakeRival(first + row, *voucher);
    };
    for (std::size_t row = 0; row < count && !stop_; ++row) {
      rows_.statuses[first + row] = statusOf(statuses[row]);
      bool offTable = false;
      for (std::size_t i = shown; i < plan.outputs.size(); ++i) offTable |= results_[padded * i + row] == 1;
      offTable = offTable && !std::isnan(statuses[row]) && first_ + first + row < sweep_.warnedRow_;
      if (statuses[padded + row] == 0 || offTable || (hasRivals && hasStrayed(row)))
        solveRow(first + row, voucher != nullptr ? Search::Terse : Search::Quick);
    }
  }

  Sweep& sweep_;
  const std::vector<model::Axis>& axes_;
  const std::atomic<bool>& stop_;
  std::vector<Solver> solvers_;                       // by variant
  std::vector<std::optional<BranchProver>> provers_;  // by variant, made on first use
  std::size_t run_ = 0;                               // whose rows are being solved
  std::size_t variant_ = 0;
  std::uint64_t first_ = 0;  // the stretch's first row in the sweep
  Rows rows_;
  std::vector<double> parameters_;
  std::vector<double> results_;
  std::vector<double> roots_;
};

bool Sweep::run(const RowConsumer& consume, const std::atomic<bool>& stop, Shard shard) {
  for (const std::unique_ptr<Variant>& variant : variants_) chooseMethod(*variant);
  std::size_t stretch = stretchLength();
  const std::uint64_t stretches = (rowCount_ + stretch - 1) / stretch;
  // The first shards get what is left over, so that a shard has rows only if all before it do.
  auto startOf = [&](std::uint64_t i) { return stretches / shard.count * i + std::min(i, stretches % shard.count); };
  const std::uint64_t end = startOf(shard.index + 1);
  std::uint64_t delivered = startOf(shard.index);
  std::atomic<std::uint64_t> taken = delivered;
  std::map<std::uint64_t, std::function<void()>> waiting;
  std::exception_ptr failure;
  std::mutex mutex;
  std::condition_variable progress;
  std::uint64_t threads = std::min<std::uint64_t>(settings_.threads, end - delivered);

  auto work = [&] {
    try {
      Worker worker(*this, stop);
      for (std::uint64_t index = taken++; index < end && !stop; index = taken++) {
        std::uint64_t first = index * stretch;
        std::function<void()> deliver =
            consume(worker.solve(first, std::min<std::uint64_t>(stretch, rowCount_ - first)));
        std::unique_lock lock(mutex);
        if (stop || failure) break;
        waiting[index] = std::move(deliver);
        for (; waiting.contains(delivered); ++delivered) waiting.extract(delivered).mapped()();
        progress.notify_all();
        // A thread may run ahead of a slow one only so far.
        progress.wait(lock, [&] { return index < delivered + 4 * threads || stop || failure; });
      }
    } catch (...) {
      std::lock_guard lock(mutex);
      failure = std::current_exception();
    }
    std::lock_guard lock(mutex);
    progress.notify_all();
  };
  {
    std::vector<std::jthread> helpers;
    for (std::uint64_t i = 1; i < threads; ++i) helpers.emplace_back(work);
    work();
  }
  if (failure) std::rethrow_exception(failure);
  return delivered == end;
}

}  // namespace camc::solve
