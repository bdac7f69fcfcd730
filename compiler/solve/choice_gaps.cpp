#include "compiler/solve/choice_gaps.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace camc::solve {
namespace {

// In nodes of the graph, over all the rivals of one choice.
constexpr std::size_t mostNodesForRivals = 20'000'000;

class GapFinder {
 public:
  GapFinder(const Solver& solver, std::size_t decision)
      : solver_(solver),
        model_(solver.model()),
        group_(solver.plan().decisions[decision].group),
        winner_(solver.chosen()[decision].positions) {}

  Diagnostics find() {
    auto isGap = [](const model::Requirement& requirement) { return !requirement.unset.empty(); };
    if (winner_.empty() || std::ranges::none_of(model_.requirements, isGap)) return {};
    findEscapedChecks();
    for (std::size_t i = 0; i < group_.choices.size(); ++i)
      findPassedOver(model_.choices[group_.choices[i]], winner_[i]);
    return std::move(warnings_);
  }

 private:
  void findEscapedChecks() {
    graph::Evaluator evaluator = solver_.evaluator();
    for (std::uint32_t index : group_.checks) {
      const model::Check& check = model_.checks[index];
      if (check.applies == graph::noNode || evaluator.number(check.applies) != 0) continue;
      // Or else it is the check of an instance that was not chosen.
      if (std::ranges::count(model_.requirements, check.missing, &model::Requirement::unset) == 0) continue;
      warn(check.site,
           fmt::format("what was chosen escapes the check \"{}\", since it lacks `{}`", check.label, check.missing));
    }
  }

  // The input whose absence alone rules the combination out, if there is one.
  std::string lackedBy(graph::Evaluator& evaluator) const {
    std::vector<NodeId> judged;
    for (std::uint32_t index : group_.checks) {
      if (evaluator.number(model_.checks[index].verdict) == 0 &&
          !model_.graph[model_.checks[index].verdict].has(graph::OnUnknown))
        return "";
      judged.push_back(model_.checks[index].verdict);
    }
    if (group_.optimizes) judged.push_back(model_.objective->value);
    for (NodeId node : judged) {
      if (!std::isnan(evaluator.number(node))) continue;
      const NodeId cause = evaluator.trace(node).node;
      if (cause != graph::noNode && model_.graph[cause].op == graph::Op::Ensure)
        return model_.requirements[model_.graph[cause].index].unset;
    }
    return "";
  }

  void findPassedOver(const model::Choice& choice, std::uint32_t taken) {
    if (choice.fixed || choice.value != graph::noNode) return;
    const model::Variable& variable = model_.variables[choice.variable];
    const std::size_t count =
        std::min<std::size_t>(group_.optimizes ? choice.count : taken, mostNodesForRivals / model_.graph.size());
    for (std::uint32_t position = 0; position < count; ++position) {
      graph::Evaluator evaluator = solver_.evaluator();
      evaluator.assume(variable.node, {static_cast<double>(position)});
      const std::string input = lackedBy(evaluator);
      if (input.empty()) continue;
      return warn(variable.span, fmt::format("{} was passed over only because it lacks `{}`",
                                             model_.showChoice(choice, position, 0), input));
    }
  }

  void warn(Span place, std::string message) {
    warnings_.push_back(warning("choice-incomplete", place, std::move(message))
                            .hint("give that value, or choose only among those that have it, as in "
                                  "`? in [r for r in stock if given(r.price)]`"));
  }

  const Solver& solver_;
  const model::Model& model_;
  const plan::Group& group_;
  const Combination& winner_;
  Diagnostics warnings_;
};

}  // namespace

Diagnostics gapsOfDecision(const Solver& solver, std::size_t decision) { return GapFinder(solver, decision).find(); }

Diagnostics gapsOfDecisions(const Solver& solver) {
  Diagnostics all;
  for (std::size_t i = 0; i < solver.chosen().size(); ++i)
    std::ranges::move(gapsOfDecision(solver, i), std::back_inserter(all));
  return all;
}

}  // namespace camc::solve
