#include "compiler/solve/plan/structure.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "compiler/model/graph/traversal.h"
#include "compiler/solve/plan/choice_groups.h"
#include "compiler/solve/plan/matching.h"

namespace camc::plan {
namespace {

using graph::NodeId;
using graph::Op;
using Indices = std::vector<std::uint32_t>;

constexpr std::size_t mostLabels = 6;

std::string counted(std::size_t count, const char* noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

void joinAll(Adjacency& edges, const Indices& members) {
  for (std::size_t i = 0; i < members.size(); ++i) edges[members[i]].push_back(members[(i + 1) % members.size()]);
}

class Structure {
 public:
  Structure(const model::Model& model, Diagnostics& diagnostics)
      : model_(model), diagnostics_(diagnostics), count_(model.variables.size()), seen_(model.graph.size()) {
    for (const model::Equation& equation : model.equations)
      incidence_.push_back(unknownsIn({equation.left, equation.right}, false));
    matching_ = largestMatching(incidence_, count_);
    surplus_ = spareRows(incidence_, matching_.ofRow, matching_.ofColumn);
    free_ = spareRows(transposed(incidence_, count_), matching_.ofColumn, matching_.ofRow);
    for (std::size_t i = 0; i < count_; ++i) free_[i] = free_[i] && isUnknown(i);
  }

  std::optional<std::vector<Group>> order() {
    std::size_t told = diagnostics_.size();
    findOptimized();
    reportSurplus();
    reportShortfall();
    if (diagnostics_.size() > told) return std::nullopt;
    return addChoiceGroups(model_, blocks(), diagnostics_);
  }

 private:
  bool isUnknown(std::size_t variable) const { return model_.variables[variable].kind == model::VariableKind::Unknown; }

  // An unknown that only a `where` mentions must be known first, but the equation cannot decide it.
  Indices unknownsIn(std::vector<NodeId> pending, bool withConditions) {
    const graph::Graph& graph = model_.graph;
    Indices found;
    for (++visit_; !pending.empty();) {
      NodeId id = pending.back();
      pending.pop_back();
      if (!graph[id].has(graph::OnUnknown) || std::exchange(seen_[id], visit_) == visit_) continue;
      if (graph[id].op == Op::Unknown) found.push_back(graph[id].index);
      std::span<const NodeId> operands =
          graph.operands(id).subspan(graph[id].op == Op::Ensure && !withConditions ? 1 : 0);
      pending.insert(pending.end(), operands.begin(), operands.end());
    }
    std::ranges::sort(found);
    return found;
  }

  Indices freeAmong(Indices unknowns) const {
    std::erase_if(unknowns, [this](std::uint32_t unknown) { return !free_[unknown]; });
    return unknowns;
  }

  Group groupOf(const Indices& unknowns) const {
    Group group{unknowns};
    for (std::uint32_t unknown : unknowns) {
      if (matching_.ofColumn[unknown] != unmatched) group.equations.push_back(matching_.ofColumn[unknown]);
    }
    std::ranges::sort(group.equations);
    return group;
  }

  std::vector<std::string> namesOf(const Indices& unknowns) const {
    std::vector<std::string> names;
    names.reserve(unknowns.size());
    for (std::uint32_t unknown : unknowns) names.push_back(model_.variables[unknown].path);
    return names;
  }

  Adjacency linkedByEquations() const {
    Adjacency links(count_);
    for (const Indices& unknowns : incidence_) joinAll(links, freeAmong(unknowns));
    return links;
  }

  // A free unknown that shares a check with a choice can make way for a better one, so it moves the objective too.
  // False, and nothing is linked, if the objective depends on no choice.
  bool linkThroughChoices(Adjacency& links, Indices& movers) {
    if (model_.choices.empty()) return false;
    std::vector<Group> groups;
    for (std::uint32_t unknown = 0; unknown < count_; ++unknown) {
      if (isUnknown(unknown) && !free_[unknown]) groups.push_back(groupOf({unknown}));
    }
    for (const Indices& unknowns : stronglyConnected(linkedByEquations())) {
      if (free_[unknowns.front()]) groups.push_back(groupOf(unknowns));
    }
    ChoiceTracer tracer(model_, groups);
    if (tracer.behindObjective().empty()) return false;
    for (const model::Check& check : model_.checks) {
      if (tracer.behindCheck(check).empty()) continue;
      for (std::uint32_t unknown : freeAmong(unknownsIn(check.conditions, false))) movers.push_back(unknown);
    }
    joinAll(links, movers);
    return true;
  }

  void addConstraints(Group& group) {
    auto constrains = [&](std::vector<NodeId> conditions) {
      return std::ranges::any_of(unknownsIn(std::move(conditions), true), [&](std::uint32_t unknown) {
        return std::ranges::binary_search(group.unknowns, unknown);
      });
    };
    for (std::uint32_t i = 0; i < model_.checks.size(); ++i) {
      if (constrains(model_.checks[i].conditions)) group.checks.push_back(i);
    }
    for (std::uint32_t i = 0; i < model_.guards.size(); ++i) {
      if (constrains({model_.guards[i].condition})) group.guards.push_back(i);
    }
  }

  void findOptimized() {
    if (!model_.objective) return;
    Adjacency links = linkedByEquations();
    std::vector<NodeId> goals{model_.objective->value};
    for (const model::Check& check : model_.checks)
      goals.insert(goals.end(), check.conditions.begin(), check.conditions.end());
    for (const model::Guard& guard : model_.guards) goals.push_back(guard.condition);
    for (NodeId goal : goals) {
      Indices involved = freeAmong(unknownsIn({goal}, false));
      joinAll(links, involved);
      if (!involved.empty()) goals_.push_back(goal);
    }
    Indices movers = freeAmong(unknownsIn({model_.objective->value}, false));
    const bool movesByChoice = linkThroughChoices(links, movers);
    if (movers.empty() && movesByChoice) return;
    if (movers.empty()) {
      diagnostics_.push_back(error("nothing-to-optimize", model_.objective->span,
                                   fmt::format("nothing is left free to change `{}`", model_.objective->text))
                                 .hint("make an input that it depends on a `?`, or turn an equation into a `check`"));
      return;
    }
    for (const Indices& component : stronglyConnected(links)) {
      if (std::ranges::binary_search(component, movers.front())) optimized_ = component;
    }
  }

  std::vector<std::string> inputsBehind(const model::Equation& equation) const {
    std::vector<std::string> inputs;
    const graph::Graph& graph = model_.graph;
    for (NodeId id : graph::reachable(
             graph, std::array{equation.left, equation.right}, [](NodeId) { return true; }, graph::Bodies::Enter)) {
      if (graph[id].op != Op::Named) continue;
      const model::Definition& definition = model_.definitions[graph[id].index];
      bool candidate =
          definition.role == model::Role::Given && definition.reported && definition.span == definition.site;
      if (candidate && std::ranges::count(inputs, definition.path) == 0) inputs.push_back(definition.path);
    }
    return inputs;
  }

  Diagnostic withoutUnknown(const model::Equation& equation) const {
    std::string message =
        equation.ofResult
            ? fmt::format("`{}` is a result, so setting it is an equation, but nothing that it depends on is unknown",
                          equation.leftText)
            : "this equation has no unknown to solve for";
    Diagnostic surplus = error("too-many-equations", equation.span, message);
    std::vector<std::string> inputs = inputsBehind(equation);
    if (equation.ofResult) surplus.note("`like` copies such an equation; `result = ?` in the copy drops it");
    if (!inputs.empty()) surplus.hint(fmt::format("make {} a `?`", model::listNames(inputs, "or")));
    return surplus.hint("to test that it holds instead, write it as a `check`");
  }

  void labelEquations(Diagnostic& diagnostic, const Indices& equations) const {
    for (std::size_t i = 0; i < std::min(equations.size(), mostLabels); ++i) {
      Span span = model_.equations[equations[i]].span;
      if (std::ranges::count(diagnostic.labels, span, &Label::span) == 0)
        diagnostic.label(span, fmt::format("equation {}", i + 1));
    }
  }

  void reportSurplus() {
    Adjacency links(incidence_.size());
    for (Indices sharing : transposed(incidence_, count_)) {
      std::erase_if(sharing, [this](std::uint32_t equation) { return !surplus_[equation]; });
      joinAll(links, sharing);
    }
    constexpr std::size_t mostReported = 20;
    for (const Indices& equations : stronglyConnected(links)) {
      if (!surplus_[equations.front()] || diagnostics_.size() >= mostReported) continue;
      Indices unknowns;
      for (std::uint32_t equation : equations) {
        if (matching_.ofRow[equation] != unmatched) unknowns.push_back(matching_.ofRow[equation]);
      }
      const model::Equation& last = model_.equations[equations.back()];
      if (unknowns.empty()) {
        if (diagnostics_.empty() || diagnostics_.back().span != last.span) diagnostics_.push_back(withoutUnknown(last));
        continue;
      }
      std::ranges::sort(unknowns);
      Diagnostic surplus = error("too-many-equations", last.span,
                                 fmt::format("{} decide only {}: {}", counted(equations.size(), "equation"),
                                             counted(unknowns.size(), "unknown"), model::listNames(namesOf(unknowns))));
      labelEquations(surplus, equations);
      if (std::ranges::any_of(equations,
                              [this](std::uint32_t equation) { return model_.equations[equation].ofResult; })) {
        surplus.note("setting a result is an equation, and `like` copies it; `result = ?` drops a copied one");
      }
      diagnostics_.push_back(
          surplus.hint(fmt::format("turn {} of them into a `check`, or make as many more of their inputs `?`",
                                   equations.size() - unknowns.size())));
    }
  }

  void reportShortfall() {
    for (const Indices& unknowns : stronglyConnected(linkedByEquations())) {
      if (!free_[unknowns.front()] || std::ranges::binary_search(optimized_, unknowns.front())) continue;
      Group group = groupOf(unknowns);
      std::string names = model::listNames(namesOf(unknowns));
      std::size_t missing = unknowns.size() - group.equations.size();
      Diagnostic shortfall = error(
          "too-few-equations", model_.variables[unknowns.front()].span,
          group.equations.empty() ? fmt::format("no equation decides {}", names)
                                  : fmt::format("{} are {} with only {}", names, counted(unknowns.size(), "unknown"),
                                                counted(group.equations.size(), "equation")));
      labelEquations(shortfall, group.equations);
      if (model_.objective)
        shortfall.note(
            fmt::format("`{}` does not depend on {}", model_.objective->text, unknowns.size() == 1 ? "it" : "them"));
      shortfall.hint(fmt::format("add {}: a `require`, or a value for a result that depends on {}; or give {} a value",
                                 counted(missing, "equation"), unknowns.size() == 1 ? "it" : "them",
                                 unknowns.size() == 1 ? "it" : fmt::format("{} of them", missing)));
      if (!model_.objective)
        shortfall.hint("a `check` decides nothing by itself; with `minimize` or `maximize` it becomes a constraint");
      diagnostics_.push_back(shortfall);
    }
  }

  std::vector<Group> blocks() {
    Adjacency needs(count_);
    for (std::size_t unknown = 0; unknown < count_; ++unknown) {
      if (matching_.ofColumn[unknown] == unmatched) continue;
      const model::Equation& equation = model_.equations[matching_.ofColumn[unknown]];
      needs[unknown] = unknownsIn({equation.left, equation.right}, true);
    }
    joinAll(needs, optimized_);
    if (!optimized_.empty()) {
      goals_.push_back(model_.objective->value);
      for (std::uint32_t needed : unknownsIn(goals_, true)) needs[optimized_.front()].push_back(needed);
    }
    std::vector<Group> groups;
    for (const Indices& unknowns : stronglyConnected(needs)) {
      if (!isUnknown(unknowns.front())) continue;
      groups.push_back(groupOf(unknowns));
      groups.back().optimizes = groups.back().equations.size() < unknowns.size();
      if (groups.back().optimizes) addConstraints(groups.back());
    }
    return groups;
  }

  const model::Model& model_;
  Diagnostics& diagnostics_;
  std::size_t count_;
  std::vector<std::uint32_t> seen_;
  std::uint32_t visit_ = 0;
  Adjacency incidence_;
  Matching matching_;
  std::vector<bool> surplus_;  // by equation
  std::vector<bool> free_;     // by variable
  Indices optimized_;
  std::vector<NodeId> goals_;  // the objective and the conditions that depend on free unknowns
};

}  // namespace

std::optional<std::vector<Group>> orderEquations(const model::Model& model, Diagnostics& diagnostics) {
  return Structure(model, diagnostics).order();
}

}  // namespace camc::plan
