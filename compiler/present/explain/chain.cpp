#include "compiler/present/explain/chain.h"

#include <algorithm>
#include <set>

namespace camc::explain {
namespace {

using model::DefinitionId;

bool isLiteral(const syntax::Expr& expr) {
  bool wraps = expr.kind == ExprKind::List || expr.kind == ExprKind::Group || expr.kind == ExprKind::Negate;
  return wraps ? std::ranges::all_of(expr.operands, isLiteral)
               : expr.kind == ExprKind::Number || expr.kind == ExprKind::Bool || expr.kind == ExprKind::Text;
}

bool hasValue(const model::Definition& definition) { return definition.quantity || !definition.text.empty(); }

}  // namespace

Chain::Chain(const Working& working)
    : working_(working), model_(working.model()), groupOfVariable_(model_.variables.size()) {
  Diagnostics ignored;
  groups_ = plan::orderEquations(model_, ignored).value_or(std::vector<plan::Group>());
  for (const plan::Group& group : groups_) {
    for (std::uint32_t unknown : variablesOf(group)) {
      groupOfVariable_[unknown] = &group;
      unknowns_.emplace(model_.variables[unknown].path, unknown);
    }
  }
}

std::vector<std::uint32_t> Chain::variablesOf(const plan::Group& group) const {
  std::vector<std::uint32_t> variables = group.unknowns;
  for (std::uint32_t choice : group.choices) variables.push_back(model_.choices[choice].variable);
  return variables;
}

std::vector<DefinitionId> Chain::answersOf(const plan::Group& group) const {
  std::vector<DefinitionId> answers;
  for (std::uint32_t variable : variablesOf(group)) {
    const DefinitionId id = working_.find(model_.variables[variable].path);
    if (id != model::none && !working_.privacy().hides(id) && (answers.empty() || answers.back() != id))
      answers.push_back(id);
  }
  return answers;
}

std::span<const solve::RunnerUp> Chain::runnersUpOf(const plan::Group& group) const {
  const std::vector<solve::Ranking>& rankings = working_.solution().rankings;
  const auto ranking = std::ranges::find(rankings, group.choices, &solve::Ranking::choices);
  if (ranking == rankings.end()) return {};
  return ranking->runnersUp;
}

const plan::Group* Chain::groupOf(DefinitionId id) const {
  const model::Definition& definition = model_.definitions[id];
  auto unknown = unknowns_.find(definition.path);
  return definition.role == model::Role::Solved && unknown != unknowns_.end() ? groupOfVariable_[unknown->second]
                                                                              : nullptr;
}

std::vector<const model::Equation*> Chain::equationsOf(const plan::Group& group) const {
  std::vector<std::uint32_t> indices = group.equations;
  std::ranges::sort(indices);
  std::vector<const model::Equation*> equations;
  for (std::uint32_t index : indices) {
    const model::Equation& equation = model_.equations[index];
    bool again = !equations.empty() && equations.back()->span == equation.span &&
                 equations.back()->formula.expr == equation.formula.expr &&
                 std::ranges::equal(equations.back()->formula.references, equation.formula.references, {},
                                    &model::Reference::definition, &model::Reference::definition);
    if (!again) equations.push_back(&equation);
  }
  return equations;
}

std::vector<const model::Check*> Chain::decidingChecks(const plan::Group& group) const {
  std::vector<const model::Check*> checks;
  for (std::uint32_t index : group.checks) {
    const solve::Verdict& verdict = working_.solution().checks[index];
    if (group.choices.empty() ? verdict.binds : !group.optimizes && verdict.passed)
      checks.push_back(&model_.checks[index]);
  }
  return checks;
}

std::vector<DefinitionId> Chain::sourcesOf(DefinitionId id) const {
  std::vector<DefinitionId> sources;
  auto add = [&](const model::Formula& formula) {
    for (const model::Reference& reference : formula.references) sources.push_back(reference.definition);
  };
  const plan::Group* group = groupOf(id);
  if (group == nullptr) {
    add(model_.definitions[id].formula);
  } else {
    for (const model::Equation* equation : equationsOf(*group)) add(equation->formula);
  }
  if (group != nullptr && group->optimizes) add(model_.objective->formula);
  for (const model::Check* check : group != nullptr ? decidingChecks(*group) : std::vector<const model::Check*>())
    add(check->formula);
  if (DefinitionId rate = working_.find(model_.definitions[id].path + "'"); rate != model::none)
    sources.push_back(rate);
  return sources;
}

std::vector<std::string> Chain::publicSourcesOf(DefinitionId id) const {
  const model::InstanceId owner = model_.definitions[id].owner;
  const std::string prefix = owner == model::none ? "" : model_.instances[owner].path + ".";
  std::set<DefinitionId> seen{id};
  std::vector<DefinitionId> found;
  for (std::vector<DefinitionId> open{id}; !open.empty();) {
    const std::vector<DefinitionId> sources = sourcesOf(open.back());
    open.pop_back();
    for (DefinitionId source : sources) {
      if (seen.insert(source).second) (working_.privacy().hides(source) ? open : found).push_back(source);
    }
  }
  std::ranges::sort(found);
  std::vector<std::string> paths;
  for (DefinitionId source : found) {
    const model::Definition& definition = model_.definitions[source];
    if (definition.quantity || definition.text.starts_with('"'))
      paths.push_back(definition.path.substr(definition.path.starts_with(prefix) ? prefix.size() : 0));
  }
  return paths;
}

std::vector<DefinitionId> Chain::behind(DefinitionId id) const {
  std::vector<DefinitionId> found{id};
  std::set<DefinitionId> seen{id};
  for (std::size_t next = 0; next < found.size(); ++next) {
    for (DefinitionId source : sourcesOf(found[next])) {
      if (seen.insert(source).second) found.push_back(source);
    }
  }
  return found;
}

bool Chain::isInput(DefinitionId id) const {
  const model::Definition& definition = model_.definitions[id];
  if (!definition.quantity || !definition.quantity->isNumber() || definition.role == model::Role::Solved) return false;
  if (definition.picked || working_.privacy().hides(id)) return false;
  if (!definition.formula.references.empty() || definition.path.ends_with('\'')) return false;
  if (working_.sources().inLibrary(definition.span)) return definition.input || definition.owner == model::none;
  return definition.role == model::Role::Given || !working_.changesInTime(id);
}

bool Chain::isStated(DefinitionId id) const {
  const model::Definition& definition = model_.definitions[id];
  if (definition.role == model::Role::Solved || definition.path.ends_with('\'')) return false;
  return definition.formula.expr == nullptr || isLiteral(*definition.formula.expr) || !definition.text.empty();
}

DefinitionId Chain::missingFor(DefinitionId id) const {
  std::set<DefinitionId> seen;
  while (!hasValue(model_.definitions[id]) && seen.insert(id).second) {
    const model::Definition& definition = model_.definitions[id];
    if (definition.input && definition.formula.expr == nullptr) return id;
    auto lacking = [&](const model::Reference& reference) {
      const model::Definition& source = model_.definitions[reference.definition];
      return !hasValue(source) && !seen.contains(reference.definition);
    };
    // Take the last one: a formula may first test other absent inputs with `given`, without needing them.
    const std::vector<model::Reference>& references = definition.formula.references;
    auto last = std::find_if(references.rbegin(), references.rend(), lacking);
    if (last == references.rend()) break;
    id = last->definition;
  }
  return model::none;
}

}  // namespace camc::explain
