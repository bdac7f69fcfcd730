#include "compiler/solve/choice_outcomes.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "compiler/model/faults.h"
#include "compiler/solve/chooser.h"
#include "compiler/solve/outcomes.h"
#include "compiler/solve/proofs.h"

namespace camc::solve {
namespace {

// For each decision: how many runners-up of each sort are listed, and how far along each list they are looked for.
constexpr std::size_t mostNextBest = 3;
constexpr std::size_t mostRuledOut = 5;
constexpr std::int64_t farthestNeighbour = 200;
constexpr double neighboursBudget = 2e9;  // in additions

class DecisionStory {
 public:
  DecisionStory(Solver& solver, std::size_t index, const Sources& sources)
      : solver_(solver),
        model_(solver.model()),
        sources_(sources),
        index_(index),
        decision_(solver.plan().decisions[index]),
        chosen_(solver.chosen()[index]),
        chooser_(solver, index) {}

  Diagnostic noneHolding(intervals::Proof proof) {
    const Combination nearest = chooser_.nearest();
    const Fate fate = chooser_.examine(nearest);
    const bool several = decision_.counts.size() > 1;
    const std::string subject = fmt::format("no {} of {}", several ? "combination" : "value", names());
    const std::string where = fmt::format("{}", fmt::join(chooser_.settings(nearest), ", "));
    Diagnostic none = error("infeasible", model_.variables[choiceAt(0).variable].span, "");
    if (const model::Check* check = failedCheck(fate)) {
      none.message = fmt::format("{} {} all the checks: {} stands in the way", subject,
                                 chosen_.finished ? "meets" : "was found that meets", nameOf(*check));
      if (check->site != none.span) none.label(check->site, "in the way");
      const std::string sides = comparison(*fate.broken);
      none.note(fmt::format("the nearest is {}{}", where, sides.empty() ? "" : ", where " + sides));
      none.hint("offer more values to choose from, or ease the check");
    } else {
      const Diagnostic cause = causeOf(nearest, fate);
      none.message = fmt::format("{} gives a design that can be solved and meets its checks", subject);
      if (cause.span != none.span) none.label(cause.span, "in the way");
      none.note(fmt::format("with {}: {}", where, cause.message));
      for (const std::string& note : cause.notes) {
        if (note.find("proved that there is none") == std::string::npos) none.note(note);
      }
      none.hints = cause.hints;
    }
    return none.note(describeAbsence({.proof = chosen_.proof != intervals::Proof::Proved ? chosen_.proof : proof,
                                      .restsOnUnproved = restsOnEstimate(solver_.plan(), index_)}));
  }

  Ranking ranking() {
    Ranking ranking{.choices = decision_.group.choices};
    const std::vector<Combination> next = chooser_.nextBest(decision_.group.optimizes ? mostNextBest : 1);
    for (const Combination& combination : ruledOutNeighbours()) ranking.runnersUp.push_back(runnerUp(combination));
    for (const Combination& combination : next) ranking.runnersUp.push_back(runnerUp(combination));
    if (ranking.runnersUp.empty()) return ranking;
    chooser_.examine(chosen_.positions);
    const std::vector<std::string> winner = chooser_.settings(chosen_.positions);
    for (RunnerUp& other : ranking.runnersUp) {
      for (std::size_t i = 0; i < winner.size(); ++i) {
        if (other.settings[i] != winner[i]) other.changes.push_back(other.settings[i]);
      }
    }
    return ranking;
  }

  RunnerUp nearest() { return runnerUp(chooser_.nearest()); }

 private:
  const model::Choice& choiceAt(std::size_t i) const { return model_.choices[decision_.group.choices[i]]; }

  std::string names() const {
    std::vector<std::string> paths;
    paths.reserve(decision_.counts.size());
    for (std::size_t i = 0; i < decision_.counts.size(); ++i)
      paths.push_back(model_.variables[choiceAt(i).variable].path);
    return model::listNames(paths);
  }

  // Null unless it is a check that rules the combination out, and that check has a verdict.
  const model::Check* failedCheck(const Fate& fate) const {
    const bool isVerdict = fate.broken != nullptr && fate.broken->kind == plan::Demand::Kind::Check &&
                           solver_.value(fate.broken->holds) == 0;
    return isVerdict ? &model_.checks[fate.broken->index] : nullptr;
  }

  std::string nameOf(const model::Check& check) const {
    return fmt::format("\"{}\"{}", check.label,
                       check.owner != model::none ? " of `" + model_.instances[check.owner].path + "`" : "");
  }

  // "39.99 MPa is above 35 MPa"; empty if the check has no margin.
  std::string comparison(const plan::Demand& check) const {
    const plan::Demand::Sides* sides = chooser_.worstComparison(check);
    if (sides == nullptr) return "";
    return model::denyComparison(model_, sides->relation, solver_.value(sides->left), solver_.value(sides->right),
                                 sides->unit);
  }

  // Why the combination that was tried last has no solution, or is not allowed.
  Diagnostic causeOf(const Combination& combination, const Fate& fate) {
    const std::optional<Failure> failure = chooser_.solveAt(combination);
    if (fate.broken == nullptr) {
      return failure ? describeFailure(solver_, *failure, sources_)
                     : error("infeasible", {}, "its search was cut short");
    }
    graph::Evaluator evaluator = solver_.evaluator();
    const std::uint32_t index = fate.broken->index;
    if (fate.broken->kind == plan::Demand::Kind::Guard) {
      const model::Guard& guard = model_.guards[index];
      if (std::isnan(evaluator.number(guard.condition)))
        return model::describeFault(model_, sources_, evaluator.trace(guard.condition));
      return model::describeBreach(model_, sources_, guard.requirement, evaluator.explainFalse(guard.condition), false);
    }
    const NodeId faulty = fate.broken->kind == plan::Demand::Kind::Check ? model_.checks[index].verdict : index;
    if (!std::isnan(evaluator.number(faulty))) return error("domain-error", {}, "a formula leaves its domain");
    return model::describeFault(model_, sources_, evaluator.trace(faulty));
  }

  RunnerUp runnerUp(const Combination& combination) {
    const Fate fate = chooser_.examine(combination);
    RunnerUp other{.settings = chooser_.settings(combination), .holds = fate.holds(), .miss = fate.trial.miss};
    if (decision_.group.optimizes && !std::isnan(fate.trial.score) && !fate.failedBlock)
      other.objective = model_.objective->maximize ? -fate.trial.score : fate.trial.score;
    if (const model::Check* check = failedCheck(fate)) {
      const std::string sides = comparison(*fate.broken);
      other.obstacle = fmt::format("fails {}{}", nameOf(*check), sides.empty() ? "" : ": " + sides);
    } else if (!fate.holds()) {
      other.obstacle = causeOf(combination, fate).message;
    }
    return other;
  }

  // Those that differ from the winner in one choice and would have beaten it, the narrowest misses first.
  std::vector<Combination> ruledOutNeighbours() {
    const Combination winner = chosen_.positions;
    const double limit = chooser_.spent() + neighboursBudget;
    std::vector<std::pair<double, Combination>> missed;
    for (std::int64_t distance = 1; distance <= farthestNeighbour && (distance == 1 || chooser_.spent() < limit);
         ++distance) {
      for (std::size_t i = 0; i < winner.size(); ++i) {
        for (const std::int64_t position : {winner[i] - distance, winner[i] + distance}) {
          if (position < 0 || position >= decision_.counts[i]) continue;
          Combination neighbour = winner;
          neighbour[i] = static_cast<std::uint32_t>(position);
          if (!decision_.group.optimizes && neighbour > winner) continue;
          const Fate fate = chooser_.examine(neighbour);
          if (!fate.holds() && !(fate.trial.score > chosen_.trial.score))
            missed.emplace_back(fate.trial.miss, std::move(neighbour));
        }
      }
    }
    std::ranges::stable_sort(missed, {}, &std::pair<double, Combination>::first);
    std::vector<Combination> nearest;
    for (std::size_t i = 0; i < std::min(missed.size(), mostRuledOut); ++i) nearest.push_back(missed[i].second);
    return nearest;
  }

  Solver& solver_;
  const model::Model& model_;
  const Sources& sources_;
  std::size_t index_;
  const plan::Decision& decision_;
  const Chosen& chosen_;
  Chooser chooser_;
};

}  // namespace

bool restsOnEstimate(const plan::Plan& plan, std::size_t decision) {
  const graph::Graph& graph = plan.graph;
  std::vector<NodeId> judged{plan.decisions[decision].score};
  for (const plan::Decision::Step& step : plan.decisions[decision].steps) {
    for (const plan::Demand& demand : step.demands) judged.push_back(demand.holds);
  }
  auto isCostly = [&](NodeId id) { return graph[id].has(graph::Costly); };
  return std::ranges::any_of(graph::reachable(graph, judged, isCostly, graph::Bodies::Enter), [&](NodeId id) {
    return graph[id].op == graph::Op::Call && graph.procedures[graph[id].index]->statesError();
  });
}

std::vector<std::string> describeChosen(const model::Model& model, const Solver* solver) {
  std::vector<std::string> settings;
  const std::vector<std::uint32_t> positions = solver != nullptr ? solver->positions() : std::vector<std::uint32_t>();
  for (std::size_t i = 0; i < model.choices.size(); ++i) {
    const model::Choice& choice = model.choices[i];
    const std::uint32_t position = choice.fixed.value_or(solver != nullptr ? positions[i] : model::none);
    if (position == model::none) continue;
    const double value = choice.value == graph::noNode ? 0
                         : choice.fixed                ? model.graph[choice.value].value
                                                       : solver->evaluator().number(choice.value);
    settings.push_back(model.showChoice(choice, position, value));
  }
  return settings;
}

Diagnostic describeNoneHolding(Solver& solver, std::size_t decision, const Sources& sources, intervals::Proof proof) {
  return DecisionStory(solver, decision, sources).noneHolding(proof);
}

void addChoiceWarnings(const Solver& solver, Diagnostics& diagnostics) {
  const model::Model& model = solver.model();
  for (std::size_t i = 0; i < solver.chosen().size(); ++i) {
    const plan::Decision& decision = solver.plan().decisions[i];
    const Chosen& chosen = solver.chosen()[i];
    const Span span = model.variables[model.choices[decision.group.choices.front()].variable].span;
    if (!chosen.finished && !chosen.positions.empty()) {
      diagnostics.push_back(
          warning("choice-unfinished", span,
                  fmt::format("the search could not finish its {} combinations; this is the best that it found",
                              model::showNumber(decision.combinations(), 3)))
              .hint("offer fewer values, or take larger steps first and then smaller ones around the answer"));
    }
    if (chosen.unsettled > 0) {
      diagnostics.push_back(
          warning("choice-unsettled", span,
                  fmt::format("{} passed over, for want of a unique root or a settled optimum",
                              chosen.unsettled == 1 ? "one combination was"
                                                    : fmt::format("{} combinations were", chosen.unsettled)))
              .note(fmt::format("the first is {}", fmt::join(chosen.firstUnsettled, ", ")))
              .hint("give those values with `--set` to see why"));
    }
  }
}

std::vector<Ranking> rankCombinations(Solver& solver, const Sources& sources) {
  // From the last, since a decision may read what an earlier one chose.
  std::vector<Ranking> rankings(solver.chosen().size());
  for (std::size_t i = rankings.size(); i-- > 0;) rankings[i] = DecisionStory(solver, i, sources).ranking();
  return rankings;
}

RunnerUp describeRival(Solver& solver, std::optional<std::size_t> failedDecision, const Sources& sources) {
  if (failedDecision) return DecisionStory(solver, *failedDecision, sources).nearest();
  RunnerUp rival{.settings = describeChosen(solver.model(), &solver), .holds = true};
  if (solver.model().objective) rival.objective = solver.number(solver.model().objective->value);
  return rival;
}

}  // namespace camc::solve
