#include "compiler/solve/calculation.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "compiler/model/faults.h"
#include "compiler/solve/choice_gaps.h"
#include "compiler/solve/choice_outcomes.h"
#include "compiler/solve/outcomes.h"
#include "compiler/solve/proofs.h"
#include "compiler/source/syntax/parse.h"

namespace camc::solve {
namespace {

using graph::noNode;
using graph::Op;

constexpr std::size_t mostFaults = 20;

std::vector<NodeId> outputsOf(const model::Model& model) {
  std::vector<NodeId> nodes = model::neededNodes(model);
  auto add = [&](const model::Quantity& quantity) {
    nodes.insert(nodes.end(), quantity.nodes.begin(), quantity.nodes.end());
    if (quantity.list != noNode) nodes.push_back(quantity.list);
  };
  for (const model::Definition& definition : model.definitions) {
    if (definition.quantity && (definition.reported || model.withWorking)) add(*definition.quantity);
  }
  for (const model::Check& check : model.checks) {
    if (check.applies != noNode) nodes.push_back(check.applies);
    for (const model::Comparison& comparison : check.comparisons) {
      nodes.insert(nodes.end(), {model.graph.operand(comparison.node, 0), model.graph.operand(comparison.node, 1)});
    }
  }
  for (const model::Guard& guard : model.guards) nodes.push_back(guard.condition);
  for (const model::TableWatch& watch : model.tableWatches) nodes.push_back(watch.off);
  for (const model::Plot& plot : model.plots) {
    for (const model::Mark& mark : plot.marks) {
      add(mark.x);
      add(mark.y);
      add(mark.colour);
    }
  }
  return nodes;
}

class Collector {
 public:
  Collector(const Solver& solver, Calculation& calculation)
      : solver_(solver),
        model_(calculation.model),
        sources_(*calculation.sources),
        diagnostics_(calculation.diagnostics) {}

  std::optional<Solution> collect(intervals::Proof ofRivals) {
    findFaults();
    if (hasErrors(diagnostics_)) return std::nullopt;
    for (const model::Guard& guard : model_.guards) warnIfUndecided(guard);
    Solution solution;
    const Proofs proofs(solver_, std::nullopt, ofRivals);
    for (const model::Definition& definition : model_.definitions) {
      std::optional<Numbers>& numbers = solution.values.emplace_back(valueOf(definition));
      if (numbers) numbers->proved = proofs.isProved(*definition.quantity);
    }
    solution.positions = solver_.positions();
    solution.claims = proofs.claims(solution);
    for (const model::Check& check : model_.checks) solution.checks.push_back(verdictOf(check));
    markBinding(solution);
    if (model_.objective) solution.objective = solver_.number(model_.objective->value);
    solution.sampled = sampled();
    for (Diagnostic& off : offTableWarnings(solver_, model_.tableWatches)) diagnostics_.push_back(std::move(off));
    for (const model::Plot& plot : model_.plots) {
      std::vector<MarkNumbers>& marks = solution.plots.emplace_back();
      for (const model::Mark& mark : plot.marks)
        marks.push_back({numbersOf(mark.x).values, numbersOf(mark.y).values, numbersOf(mark.colour).values});
    }
    return solution;
  }

 private:
  graph::Evaluator& evaluator() {
    if (!evaluator_) evaluator_.emplace(solver_.evaluator());
    return *evaluator_;
  }

  bool isFaulty(NodeId node) const {
    if (graph::givesNumber(model_.graph[node].op)) return std::isnan(solver_.number(node));
    const graph::List& list = solver_.list(node);
    return std::isnan(list.length) || std::ranges::any_of(list.view(), [](double value) { return std::isnan(value); });
  }

  void tell(Diagnostic diagnostic) {
    if (told_.emplace(diagnostic.message, diagnostic.span).second) diagnostics_.push_back(std::move(diagnostic));
  }

  // Where the library's `where` asks a kernel, the kernel refuses by giving no result and saying why.
  void tellRefusal(const model::Guard& guard) {
    const model::Requirement& requirement = model_.requirements[guard.requirement];
    const graph::Node& condition = model_.graph[guard.condition];
    if (!condition.has(graph::Costly) || !requirement.condition.known() || !sources_.inLibrary(requirement.condition))
      return;
    const graph::Cause cause = evaluator().trace(guard.condition);
    const graph::Node& root = model_.graph[cause.node];
    if (root.op != Op::Call || model_.graph.procedures[root.index]->kernel == nullptr) return;
    const std::string message = fmt::format("{}: {}", requirement.message, cause.fault);
    tell(condition.has(graph::OnUnknown) ? error("left-range", requirement.site, message)
                                         : error("out-of-range", requirement.site, message));
  }

  void warnIfUndecided(const model::Guard& guard) {
    const Span condition = model_.requirements[guard.requirement].condition;
    if (!std::isnan(solver_.number(guard.condition)) || !condition.known() || sources_.inLibrary(condition)) return;
    const graph::Cause cause = evaluator().trace(guard.condition);
    const graph::Node& root = model_.graph[cause.node];
    if (root.op == Op::Ensure && !model_.requirements[root.index].unset.empty()) return;
    tell(warning("left-out", condition,
                 "this `where` is left out: " + model::describeFault(model_, sources_, cause).message));
  }

  void findFaults() {
    for (const model::Guard& guard : model_.guards) {
      if (std::isnan(solver_.number(guard.condition))) tellRefusal(guard);
      if (solver_.number(guard.condition) != 0) continue;
      bool constant = !model_.graph[guard.condition].has(graph::OnUnknown);
      tell(model::describeBreach(model_, sources_, guard.requirement, evaluator().explainFalse(guard.condition),
                                 constant));
    }
    if (hasErrors(diagnostics_)) return;
    std::size_t traced = 0;
    for (NodeId node : model::neededNodes(model_)) {
      if (isFaulty(node) && ++traced <= mostFaults)
        tell(model::describeFault(model_, sources_, evaluator().trace(node)));
    }
  }

  Numbers numbersOf(const model::Quantity& quantity) const {
    Numbers numbers;
    if (quantity.form != model::Form::Long) {
      for (NodeId node : quantity.nodes) numbers.values.push_back(solver_.number(node));
      numbers.length = numbers.values.size();
      return numbers;
    }
    double length = solver_.number(quantity.nodes.front());
    numbers.length = length > 0 ? static_cast<std::size_t>(length) : 0;
    if (quantity.list != noNode)
      numbers.values.assign(solver_.list(quantity.list).view().begin(), solver_.list(quantity.list).view().end());
    return numbers;
  }

  void leaveOut(const model::Definition& definition, NodeId faulty) {
    if (leftOut_ >= mostFaults) return;
    graph::Cause cause = evaluator().trace(faulty);
    const graph::Node& root = model_.graph[cause.node];
    if (root.op == Op::Ensure && !model_.requirements[root.index].unset.empty()) return;
    ++leftOut_;
    Diagnostic fault = model::describeFault(model_, sources_, cause);
    auto [entry, first] = leftOutBy_.try_emplace({root.origin.span, fault.span}, diagnostics_.size());
    if (!first) {
      diagnostics_[entry->second].note(fmt::format("so is `{}`", definition.path));
      return;
    }
    Diagnostic left =
        warning("left-out", fault.span, fmt::format("`{}` is left out: {}", definition.path, fault.message));
    left.labels = std::move(fault.labels);
    left.notes = std::move(fault.notes);
    diagnostics_.push_back(std::move(left));
  }

  std::optional<Numbers> valueOf(const model::Definition& definition) {
    if (!definition.quantity || !(definition.reported || definition.needed || model_.withWorking)) return std::nullopt;
    const model::Quantity& quantity = *definition.quantity;
    std::vector<NodeId> nodes = quantity.nodes;
    if (quantity.list != noNode) nodes.push_back(quantity.list);
    if (auto faulty = std::ranges::find_if(nodes, [this](NodeId node) { return isFaulty(node); });
        faulty != nodes.end()) {
      if (definition.reported) leaveOut(definition, *faulty);
      return std::nullopt;
    }
    Numbers numbers = numbersOf(quantity);
    auto error = quantity.form == model::Form::Single && quantity.isNumber() ? solver_.plan().errors.find(nodes.front())
                                                                             : solver_.plan().errors.end();
    if (error != solver_.plan().errors.end()) numbers.error = solver_.value(error->second);
    return numbers;
  }

  Verdict verdictOf(const model::Check& check) const {
    if (check.verdict == noNode || (check.applies != noNode && solver_.number(check.applies) == 0)) return {};
    Verdict verdict{solver_.number(check.verdict) != 0};
    double least = HUGE_VAL;
    for (const model::Comparison& comparison : check.comparisons) {
      Margin margin{solver_.number(model_.graph.operand(comparison.node, 0)),
                    solver_.number(model_.graph.operand(comparison.node, 1)), model_.graph[comparison.node].op,
                    comparison.unit};
      double gap = margin.left == margin.right ? 0 : margin.left - margin.right;
      margin.room = margin.relation == Op::Equal               ? -std::abs(gap)
                    : margin.relation == Op::NotEqual          ? std::abs(gap)
                    : graph::smallerSide(margin.relation) == 1 ? gap
                                                               : -gap;
      double relative = gap == 0 || std::isinf(gap)
                            ? margin.room
                            : margin.room / std::max(std::abs(margin.left), std::abs(margin.right));
      if (!(relative < least) && (verdict.margin || std::isnan(relative))) continue;
      least = relative;
      margin.forgiven = *verdict.passed && margin.room < 0;
      verdict.margin = margin;
    }
    // It fails for another reason than these comparisons.
    if (!*verdict.passed && least > 0) verdict.margin.reset();
    return verdict;
  }

  void markBinding(Solution& solution) const {
    for (std::size_t i = 0; i < solver_.attempts().size(); ++i) {
      const auto* optimum = std::get_if<optimize::Optimum>(&solver_.attempts()[i].result);
      for (std::size_t row : optimum != nullptr ? optimum->rows : std::vector<std::size_t>()) {
        std::uint32_t check = solver_.plan().blocks[i].rows[row].check;
        if (check != model::none) solution.checks[check].binds = true;
      }
    }
  }

  model::DefinitionId definitionOf(NodeId call) const {
    const graph::Graph& graph = model_.graph;
    for (model::DefinitionId id : model_.order) {
      const std::optional<model::Quantity>& quantity = model_.definitions[id].quantity;
      if (!quantity || quantity->form != model::Form::Single) continue;
      NodeId value = graph.skipIdentities(quantity->nodes.front());
      if (graph[value].op == Op::Pick && graph.operand(value, 0) == call) return id;
    }
    return model::none;
  }

  void warnAbout(const Sampled& sampled, NodeId call) {
    const sampling::Estimate& estimate = sampled.estimate;
    if (!estimate.caveat.empty()) tell(warning("rough-estimate", sampled.site, estimate.caveat));
    if (estimate.outsideDomain == 0) return;
    // Other methods aim their samples, so the share that left says nothing of how likely that is.
    std::string of = estimate.method == "monte_carlo" ? fmt::format("of {}", estimate.samples) : "aimed";
    Diagnostic outside =
        warning("samples-outside-domain", sampled.site,
                fmt::format("{} {} samples left a formula's domain and were not counted", estimate.outsideDomain, of));
    outside.note(fmt::format("that has a probability of about {}, which is within the estimate's error",
                             model::showNumber(estimate.outsideProbability, 2)));
    graph::Cause cause = evaluator().traceBody(call);
    if (cause.node != noNode) {
      Diagnostic fault = model::describeFault(model_, sources_, cause);
      outside.label(fault.span, fault.message).hints = fault.hints;
    }
    tell(outside);
  }

  std::vector<Sampled> sampled() {
    std::set<NodeId> calls;
    for (const auto& entry : solver_.plan().lowered) {
      if (model_.graph[entry.first].op == Op::Call) calls.insert(entry.first);
    }
    std::vector<Sampled> all;
    for (NodeId call : calls) {
      const graph::Procedure& procedure = *model_.graph.procedures[model_.graph[call].index];
      if (const std::string& caveat = solver_.outcome(call)->caveat; !caveat.empty())
        tell(warning("rough-estimate", model_.graph[call].origin.site, caveat));
      const std::optional<sampling::Estimate>& estimate = solver_.outcome(call)->estimate;
      if (!procedure.samplesBody() || !estimate || std::isnan(estimate->value)) continue;
      all.push_back({model_.graph[call].origin.site, definitionOf(call),
                     procedure.kind == graph::ProcedureKind::Percentile, procedure.names, *estimate});
      warnAbout(all.back(), call);
    }
    return all;
  }

  const Solver& solver_;
  const model::Model& model_;
  const Sources& sources_;
  Diagnostics& diagnostics_;
  std::optional<graph::Evaluator> evaluator_;
  std::set<std::pair<std::string, Span>> told_;
  std::map<std::pair<Span, Span>, std::size_t> leftOutBy_;
  std::size_t leftOut_ = 0;
};

// A message is kept once, however many variants have it.
void addNew(Diagnostics& diagnostics, const Diagnostics& more) {
  for (const Diagnostic& diagnostic : more) {
    if (std::ranges::count(diagnostics, diagnostic.message, &Diagnostic::message) == 0)
      diagnostics.push_back(diagnostic);
  }
}

// Leaves the winner as the calculation's model.
Contest chooseVariant(Calculation& calculation, graph::RunSettings settings) {
  if (calculation.rivals.empty()) return {};
  std::vector<Variant> variants = std::exchange(calculation.rivals, {});
  variants.insert(variants.begin(), Variant{std::move(calculation.model)});
  Contest contest = holdContest(variants, *calculation.sources, settings);
  calculation.model = std::move(variants[contest.winner].model);
  addNew(calculation.diagnostics, variants[contest.winner].diagnostics);
  return contest;
}

void noteChosen(const Solver& solver, Diagnostics& diagnostics) {
  const std::vector<std::string> chosen = describeChosen(solver.model(), &solver);
  if (!chosen.empty()) diagnostics.back().note(fmt::format("this is with {}", fmt::join(chosen, ", ")));
}

void rank(Solver& solver, Calculation& calculation, const std::vector<RunnerUp>& rivals) {
  const model::Model& model = calculation.model;
  calculation.solution->rankings = rankCombinations(solver, *calculation.sources);
  for (Ranking& ranking : calculation.solution->rankings) {
    if (std::ranges::any_of(ranking.choices,
                            [&](std::uint32_t choice) { return model.choices[choice].fixed.has_value(); }))
      ranking.runnersUp.insert(ranking.runnersUp.begin(), rivals.begin(), rivals.end());
  }
}

}  // namespace

Status statusOf(const Diagnostics& diagnostics) {
  static const std::set<std::string_view> unsolvable{"domain-error", "no-result",  "left-range", "no-root",
                                                     "not-unique",   "no-optimum", "infeasible"};
  Status status = Status::Ok;
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.severity != Severity::Error) continue;
    if (!unsolvable.contains(diagnostic.code)) return Status::Wrong;
    status = Status::NoSolution;
  }
  return status;
}

bool Solution::allChecksHold() const {
  return std::ranges::all_of(checks, [](const Verdict& verdict) { return verdict.passed.value_or(true); });
}

Status Calculation::status() const {
  return solution && !solution->allChecksHold() ? Status::CheckFails : statusOf(diagnostics);
}

Calculation compile(const std::string& name, std::string_view bytes, const elaborate::Options& options) {
  Calculation calculation;
  calculation.file = syntax::addSource(*calculation.sources, name, bytes, SourceOrigin::User, calculation.diagnostics);
  std::vector<Variant> variants =
      elaborateVariants(*calculation.sources, calculation.file, options, calculation.diagnostics);
  auto first = std::ranges::find_if(variants, [](const Variant& variant) { return !hasErrors(variant.diagnostics); });
  if (first == variants.end()) first = variants.begin();
  calculation.model = std::move(first->model);
  calculation.diagnostics = std::move(first->diagnostics);
  variants.erase(first);
  calculation.rivals = std::move(variants);
  return calculation;
}

void checkStructure(Calculation& calculation) {
  if (statusOf(calculation.diagnostics) != Status::Wrong)
    plan::orderEquations(calculation.model, calculation.diagnostics);
  for (const Variant& rival : calculation.rivals) {
    if (!hasErrors(calculation.diagnostics) && !hasErrors(rival.diagnostics))
      plan::orderEquations(rival.model, calculation.diagnostics);
  }
}

std::optional<Solver> solveForProbing(Calculation& calculation, graph::RunSettings settings) {
  Diagnostics& diagnostics = calculation.diagnostics;
  if (hasErrors(diagnostics)) {
    checkStructure(calculation);
    return std::nullopt;
  }
  const Contest contest = chooseVariant(calculation, settings);
  std::optional<Solver> solver =
      Solver::compile(calculation.model, {outputsOf(calculation.model)}, {}, settings, diagnostics);
  if (!solver) return std::nullopt;
  std::optional<Failure> failure = solver->solve();
  addWarnings(*solver, failure, diagnostics);
  addChoiceWarnings(*solver, diagnostics);
  addNew(diagnostics, contest.warnings);
  if (failure && failure->decision) {
    diagnostics.push_back(describeNoneHolding(*solver, *failure->decision, *calculation.sources, contest.proof));
    return std::nullopt;
  }
  if (failure) {
    diagnostics.push_back(describeFailure(*solver, *failure, *calculation.sources));
    noteChosen(*solver, diagnostics);
    return std::nullopt;
  }
  addNew(diagnostics, gapsOfDecisions(*solver));
  calculation.solution = Collector(*solver, calculation).collect(contest.proof);
  if (!calculation.solution) noteChosen(*solver, diagnostics);
  if (calculation.solution && calculation.model.withWorking) rank(*solver, calculation, contest.runnersUp);
  return calculation.solution ? std::move(solver) : std::nullopt;
}

void solve(Calculation& calculation, graph::RunSettings settings) { solveForProbing(calculation, settings); }

}  // namespace camc::solve
