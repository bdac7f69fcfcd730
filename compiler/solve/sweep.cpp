#include "compiler/solve/sweep.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "compiler/solve/solver.h"

namespace camc::solve {
namespace {

constexpr std::uint64_t mostFullSearches = 256;        // a sweep this short solves each row just as `camc solve` would
constexpr std::uint64_t longSweep = codegen::longRun;  // from here each root is followed from the last
constexpr std::size_t vectorStretch = 8192;
constexpr std::size_t mostVariants = 256;

std::optional<Diagnostic> refuseName(const model::Model& model, const std::string& name) {
  std::vector<std::string> names;
  names.reserve(model.sweeps.size());
  for (const model::Sweep& sweep : model.sweeps) names.push_back(sweep.name);
  if (names.empty()) {
    return error("unknown-sweep", {}, "the design has no sweep")
        .hint("add one: `sweep speeds { vary machine.speed in 200 rpm .. 400 rpm step 10 rpm; show … }`");
  }
  if (name.empty() ? names.size() == 1 : std::ranges::count(names, name) > 0) return std::nullopt;
  Diagnostic refusal =
      error("unknown-sweep", {},
            name.empty() ? "the design has several sweeps" : fmt::format("the design has no sweep `{}`", name));
  return refusal.hint("after the file, name " + model::listNames(names, "or"));
}

}  // namespace

struct Sweep::Variant {
  Calculation calculation;
  model::Sweep* sweep = nullptr;
  std::optional<Solver> solver;
  std::vector<Column> shown;
  std::vector<double> firstChoices;  // for each shown column, where this variant's names start among the sweep's
};

const Calculation& Sweep::design() const {
  return (hasErrors(variants_.back()->calculation.diagnostics) ? variants_.back() : variants_.front())->calculation;
}
const std::vector<model::Axis>& Sweep::axes() const { return variants_.front()->sweep->axes; }

bool Sweep::runsInLanes() const {
  return variants_.size() == 1 && variants_[0]->solver->program().rowKernel() != nullptr;
}

bool Sweep::addVariant(const std::string& file, std::string_view bytes, const elaborate::Options& options) {
  Variant& variant = *variants_.emplace_back(std::make_unique<Variant>(Variant{compile(file, bytes, options)}));
  model::Model& model = variant.calculation.model;
  Diagnostics& diagnostics = variant.calculation.diagnostics;
  if (statusOf(diagnostics) == Status::Wrong) return false;
  if (std::optional<Diagnostic> refusal = refuseName(model, *options.sweep)) diagnostics.push_back(*refusal);
  if (hasErrors(diagnostics)) return false;
  variant.sweep = &*(options.sweep->empty() ? model.sweeps.begin()
                                            : std::ranges::find(model.sweeps, *options.sweep, &model::Sweep::name));
  std::vector<model::DefinitionId> shown = variant.sweep->columns;
  if (shown.empty())
    std::ranges::copy_if(model.order, std::back_inserter(shown),
                         [&](model::DefinitionId id) { return model.definitions[id].role == model::Role::Solved; });
  plan::Request request{.rows = true};
  for (model::DefinitionId id : shown) {
    const model::Definition& definition = model.definitions[id];
    const model::Quantity& quantity = *definition.quantity;
    for (std::size_t i = 0; i < quantity.nodes.size(); ++i) {
      request.outputs.push_back(quantity.nodes[i]);
      variant.shown.push_back(
          {quantity.form == model::Form::Single ? definition.path : fmt::format("{}[{}]", definition.path, i + 1),
           model.units[quantity.unit], quantity.boolean});
      if (quantity.names) variant.shown.back().choices = *quantity.names;
    }
  }
  rowCount_ = 1;
  for (const model::Axis& axis : variant.sweep->axes) rowCount_ *= axis.count;
  auto sameColumn = [](const Column& a, const Column& b) {
    return a.name == b.name && a.boolean == b.boolean && a.choices.empty() == b.choices.empty() &&
           a.unit.text == b.unit.text;
  };
  if (!std::ranges::equal(variant.shown, variants_.front()->shown, sameColumn)) {
    diagnostics.push_back(
        error("bad-sweep", variant.sweep->span, "the columns of this sweep differ from one choice to the next")
            .hint("show single values, each with a `->`"));
    return false;
  }
  variant.firstChoices.resize(variant.shown.size());
  for (std::size_t i = 0; variants_.size() > 1 && i < variant.shown.size(); ++i) {
    const std::vector<std::string>& own = variant.shown[i].choices;
    if (own == variants_.front()->shown[i].choices) continue;
    std::vector<std::string>& all = columns_[axes().size() + i].choices;
    variant.firstChoices[i] = static_cast<double>(all.size());
    all.insert(all.end(), own.begin(), own.end());
  }
  variant.solver = Solver::compile(model, request, {.runs = rowCount_}, settings_, diagnostics);
  return variant.solver.has_value();
}

Sweep::Sweep(const std::string& file, std::string_view bytes, elaborate::Options options, const std::string& name,
             graph::RunSettings settings)
    : settings_(settings) {
  options.sweep = name;
  if (!addVariant(file, bytes, options)) return;
  Variant& first = *variants_.front();
  std::size_t combinations = 1;
  for (const model::Axis& axis : axes()) {
    columns_.push_back({axis.path, first.calculation.model.units[axis.unit], false, true, axis.choices});
    combinations *= std::max<std::size_t>(axis.choices.size(), 1);
  }
  columns_.insert(columns_.end(), first.shown.begin(), first.shown.end());
  if (combinations > mostVariants) {
    first.calculation.diagnostics.push_back(
        error(
            "bad-sweep", first.sweep->span,
            fmt::format("a sweep may go through at most {} combinations of options, instances and lists", mostVariants))
            .hint("split it into several sweeps"));
    return;
  }
  options.choices.resize(axes().size());
  for (std::size_t combination = 1; combination < combinations; ++combination) {
    for (std::size_t i = axes().size(), rest = combination; i-- > 0;) {
      std::size_t count = std::max<std::size_t>(axes()[i].choices.size(), 1);
      options.choices[i] = rest % count;
      rest /= count;
    }
    if (!addVariant(file, bytes, options)) return;
  }
}

Sweep::~Sweep() = default;

void Sweep::keepOnly(std::size_t axis, const std::vector<std::uint64_t>& positions) {
  model::Axis& narrowed = variants_.front()->sweep->axes[axis];
  std::vector<double> values(positions.size());
  std::ranges::transform(positions, values.begin(), [&](std::uint64_t position) { return narrowed.at(position); });
  rowCount_ = rowCount_ / narrowed.count * values.size();
  narrowed.count = values.size();
  narrowed.values = std::move(values);
}

class Sweep::Worker {
 public:
  Worker(Sweep& sweep, const std::atomic<bool>& stop) : sweep_(sweep), axes_(sweep.axes()), stop_(stop) {
    for (const std::unique_ptr<Variant>& variant : sweep.variants_) solvers_.push_back(variant->solver->fork());
    rows_.cells.resize(sweep.columns_.size());
  }

  const Rows& solve(std::uint64_t first, std::size_t count) {
    rows_.count = count;
    rows_.statuses.resize(count);
    for (std::vector<double>& column : rows_.cells) column.resize(count);
    fillVaried(first);
    started_.assign(solvers_.size(), false);
    several_ = false;
    for (std::size_t row = 0; row < count && !stop_; ++row) {
      if (solveRow(row) && sweep_.runsInLanes()) return solveInLanes(row);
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

  // Whether it was solved, with no second solution in sight.
  bool solveRow(std::size_t row) {
    std::size_t variant = 0;
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      if (!axes_[i].choices.empty()) variant = variant * axes_[i].count + static_cast<std::size_t>(rows_.cells[i][row]);
    }
    Solver& solver = solvers_[variant];
    const std::vector<model::Axis>& axes = sweep_.variants_[variant]->sweep->axes;
    for (std::size_t i = 0; i < axes.size(); ++i) {
      if (axes[i].choices.empty()) solver.set(axes[i].variable, rows_.cells[i][row]);
    }
    bool follows = started_[variant] && !several_ && sweep_.rowCount_ >= longSweep;
    started_[variant] = true;
    bool solved = !solver.solve(sweep_.rowCount_ <= mostFullSearches ? Search::Full
                                : follows                            ? Search::Follow
                                                                     : Search::Quick);
    const plan::Plan& plan = solver.plan();
    for (std::size_t i = 0; i < plan.outputs.size(); ++i)
      rows_.cells[axes.size() + i][row] = solver.value(plan.outputs[i]) + sweep_.variants_[variant]->firstChoices[i];
    rows_.statuses[row] = solved ? statusOf(solver.value(plan.rowStatus)) : RowStatus::NoSolution;
    if (solved && !solver.wasUnique()) {
      several_ = true;
      if (!hasNears(plan)) sweep_.severalRoots_ = true;
    }
    return solved && !several_;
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

  // The rows after `solved`, which has just been solved by a search.
  const Rows& solveInLanes(std::size_t solved) {
    const Solver& solver = solvers_[0];
    const plan::Plan& plan = solver.plan();
    std::size_t first = solved + 1;
    std::size_t count = rows_.count - first;
    if (count == 0) return rows_;
    std::size_t padded = (count + codegen::mostLanes - 1) / codegen::mostLanes * codegen::mostLanes;
    parameters_.resize(padded * axes_.size());
    results_.resize(padded * (plan.outputs.size() + 2));
    for (std::size_t i = 0; i < axes_.size(); ++i) {
      auto place = std::ranges::find(plan.parameterNodes, axes_[i].variable,
                                     [&](NodeId node) { return plan.graph[node].index; });
      if (place == plan.parameterNodes.end()) continue;
      double* column = &parameters_[padded * static_cast<std::size_t>(place - plan.parameterNodes.begin())];
      std::fill(std::copy_n(&rows_.cells[i][first], count, column), column + padded, rows_.cells[i].back());
    }
    roots_.clear();
    for (const plan::Block& block : plan.blocks) {
      roots_.insert(roots_.end(), period() + codegen::mostLanes + padded,
                    solver.store()[block.group.unknowns[0]].number);
    }
    solver.program().rowKernel()(solver.store(), parameters_.data(), results_.data(), static_cast<std::int64_t>(padded),
                                 roots_.data(), static_cast<std::int64_t>(period()));
    for (std::size_t i = 0; i < plan.outputs.size(); ++i)
      std::copy_n(&results_[padded * i], count, &rows_.cells[axes_.size() + i][first]);
    const double* statuses = &results_[padded * plan.outputs.size()];
    for (std::size_t row = 0; row < count && !stop_; ++row) {
      rows_.statuses[first + row] = statusOf(statuses[row]);
      if (statuses[padded + row] != 0) continue;
      started_[0] = false;
      solveRow(first + row);
    }
    return rows_;
  }

  Sweep& sweep_;
  const std::vector<model::Axis>& axes_;
  const std::atomic<bool>& stop_;
  std::vector<Solver> solvers_;  // by variant
  std::vector<bool> started_;    // by variant: it has solved a row of this stretch
  bool several_ = false;         // a row of this stretch had several roots, so none is followed
  Rows rows_;
  std::vector<double> parameters_;
  std::vector<double> results_;
  std::vector<double> roots_;
};

bool Sweep::run(const RowConsumer& consume, const std::atomic<bool>& stop) {
  constexpr std::size_t followedStretch = 64;
  std::size_t stretch = runsInLanes() ? vectorStretch : rowCount_ >= longSweep ? followedStretch : 1;
  std::uint64_t stretches = (rowCount_ + stretch - 1) / stretch;
  std::atomic<std::uint64_t> taken = 0;
  std::uint64_t delivered = 0;
  std::map<std::uint64_t, std::function<void()>> waiting;
  std::exception_ptr failure;
  std::mutex mutex;
  std::condition_variable progress;
  std::uint64_t threads = std::min<std::uint64_t>(settings_.threads, stretches);

  auto work = [&] {
    try {
      Worker worker(*this, stop);
      for (std::uint64_t index = taken++; index < stretches && !stop; index = taken++) {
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
  return delivered == stretches;
}

}  // namespace camc::solve
