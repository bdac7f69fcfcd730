#include "compiler/solve/sweep.h"

#include <fmt/format.h>

#include <algorithm>

#include "compiler/model/graph/traversal.h"
#include "compiler/solve/sweep_variant.h"

namespace camc::solve {
namespace {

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

// A row does not run a simulation or a long list only to watch it: the columns, checks or equations must need it.
std::vector<model::TableWatch> watchesForRows(const model::Model& model, std::vector<NodeId> needed) {
  std::vector<model::TableWatch> watches = model.tableWatches;
  if (watches.empty()) return watches;
  for (const model::Check& check : model.checks) {
    if (check.verdict != graph::noNode) needed.push_back(check.verdict);
  }
  for (const model::Equation& equation : model.equations) needed.insert(needed.end(), {equation.left, equation.right});
  if (model.objective) needed.push_back(model.objective->value);
  needed = graph::reachable(model.graph, needed, [](NodeId) { return true; }, graph::Bodies::Skip);
  std::erase_if(watches, [&](const model::TableWatch& watch) {
    return model.graph[watch.result].has(graph::Costly) && !std::ranges::binary_search(needed, watch.result);
  });
  return watches;
}

}  // namespace

const Calculation& Sweep::design() const {
  return (hasErrors(variants_.back()->calculation.diagnostics) ? variants_.back() : variants_.front())->calculation;
}
const std::vector<model::Axis>& Sweep::axes() const { return variants_.front()->sweep->axes; }

bool Sweep::runsInLanes() const {
  return variants_.size() == 1 && variants_[0]->solver->program().rowKernel() != nullptr;
}

bool Sweep::addVariants(const std::string& file, std::string_view bytes, const elaborate::Options& options) {
  Calculation calculation = compile(file, bytes, options);
  std::vector<solve::Variant> rivals = std::move(calculation.rivals);
  const Calculation shared{calculation.sources, calculation.file};
  if (!addVariant(std::move(calculation), options)) return false;
  for (solve::Variant& rival : rivals) {
    if (hasErrors(rival.diagnostics)) continue;
    if (!addVariant({shared.sources, shared.file, std::move(rival.diagnostics), std::move(rival.model)}, options))
      return false;
  }
  runStarts_.push_back(variants_.size());
  return true;
}

bool Sweep::addVariant(Calculation calculation, const elaborate::Options& options) {
  Variant& variant = *variants_.emplace_back(std::make_unique<Variant>(Variant{std::move(calculation)}));
  model::Model& model = variant.calculation.model;
  Diagnostics& diagnostics = variant.calculation.diagnostics;
  if (statusOf(diagnostics) == Status::Wrong) return false;
  if (std::optional<Diagnostic> refusal = refuseName(model, *options.sweep)) diagnostics.push_back(*refusal);
  if (hasErrors(diagnostics)) return false;
  variant.sweep = &*(options.sweep->empty() ? model.sweeps.begin()
                                            : std::ranges::find(model.sweeps, *options.sweep, &model::Sweep::name));
  std::vector<model::DefinitionId> shown = variant.sweep->columns;
  if (shown.empty())
    std::ranges::copy_if(model.order, std::back_inserter(shown), [&](model::DefinitionId id) {
      return model.definitions[id].role == model::Role::Solved && model.definitions[id].quantity;
    });
  plan::Request request{.rows = true};
  for (model::DefinitionId id : shown) {
    const model::Definition& definition = model.definitions[id];
    const model::Quantity& quantity = *definition.quantity;
    for (std::size_t i = 0; i < quantity.nodes.size(); ++i) {
      request.outputs.push_back(quantity.nodes[i]);
      variant.shown.push_back(
          {quantity.form == model::Form::Single ? definition.path : fmt::format("{}[{}]", definition.path, i + 1),
           model.units[quantity.unit], quantity.boolean});
      variant.shown.back().display = model.display;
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
    std::vector<std::string>& all =
        (columns_.empty() ? variants_.front()->shown[i] : columns_[axes().size() + i]).choices;
    variant.firstChoices[i] = static_cast<double>(all.size());
    all.insert(all.end(), own.begin(), own.end());
  }
  variant.watches = watchesForRows(model, request.outputs);
  for (const model::TableWatch& watch : variant.watches) request.outputs.push_back(watch.off);
  variant.solver = Solver::compile(model, request, {.runs = rowCount_}, settings_, diagnostics);
  return variant.solver.has_value();
}

Sweep::Sweep(const std::string& file, std::string_view bytes, elaborate::Options options, const std::string& name,
             graph::RunSettings settings)
    : settings_(settings) {
  options.sweep = name;
  if (!addVariants(file, bytes, options)) return;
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
    if (!addVariants(file, bytes, options)) return;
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

}  // namespace camc::solve
