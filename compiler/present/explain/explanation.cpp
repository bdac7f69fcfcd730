#include "compiler/present/explain/explanation.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace camc::explain {
namespace {

using model::DefinitionId;

constexpr std::size_t mostSteps = 16;

Diagnostic unknownValue(const Working& working, const std::string& name) {
  const model::Model& model = working.model();
  std::vector<std::string> paths;
  std::vector<std::string> ending;
  std::vector<std::string> fields;
  for (DefinitionId id : model.order) {
    const model::Definition& definition = model.definitions[id];
    paths.push_back(definition.path);
    if (definition.path.ends_with("." + name)) ending.push_back(definition.path);
    bool inside = definition.owner != model::none && model.instances[definition.owner].path == name;
    if (inside && definition.quantity && (definition.main || definition.role == model::Role::Solved))
      fields.push_back(definition.path);
  }
  for (const model::InstanceInfo& owner : model.instances) {
    for (const syntax::Statement& line : owner.kind->body) {
      if (line.kind != syntax::StatementKind::Function || owner.path + "." + line.name().text != name) continue;
      return error("unknown-value", {}, fmt::format("`{}` is a function, not a value", name))
          .hint(fmt::format("give a call of it a name in the design, as in `x = {}(…)`, and explain that", name));
    }
  }
  bool instance = std::ranges::count(model.instances, name, &model::InstanceInfo::path) > 0;
  Diagnostic unknown = error("unknown-value", {},
                             instance ? fmt::format("`{}` is an instance, not a value", name)
                                      : fmt::format("the design has no value `{}`", name));
  std::vector<std::string> likely = instance ? fields : ending;
  if (std::string nearest = nearestName(name, paths); likely.empty() && !nearest.empty()) likely = {nearest};
  return unknown.hint(likely.empty() ? "`camc solve --all` lists the values"
                                     : fmt::format("did you mean {}?", model::listNames(likely, "or")));
}

Diagnostic noValue(const Chain& chain, DefinitionId id) {
  const model::Model& model = chain.working().model();
  const model::Definition& definition = model.definitions[id];
  if (definition.quantity) {
    return error("no-value", {}, fmt::format("`{}` is left out, since its formula leaves its domain", definition.path));
  }
  DefinitionId missing = chain.missingFor(id);
  if (missing == model::none)
    return error("no-value", {}, fmt::format("`{}` has no value to explain", definition.path));
  const std::string input = chain.working().privacy().publicPath(model.definitions[missing].path);
  return error("no-value", {},
               missing == id ? fmt::format("`{}` is not set", input)
                             : fmt::format("`{}` needs `{}`, which is not set", definition.path, input))
      .hint(fmt::format("set it in the design, or with `--set '{}=…'`", input));
}

class StepMaker {
 public:
  StepMaker(const Chain& chain, Explanation& explanation)
      : chain_(chain), working_(chain.working()), model_(working_.model()), explanation_(explanation) {}

  void add(DefinitionId id) {
    Step& step = explanation_.steps.emplace_back(Step{id});
    if (const plan::Group* group = chain_.groupOf(id)) return addDecision(step, *group);
    if (chain_.isStated(id)) return;
    const Worked worked = working_.of(id);
    if (worked.withheld) {
      step.workedOutFrom = chain_.publicSourcesOf(id);
      return;
    }
    Condition formula = write(worked, {});
    if (formula.formula != working_.valueOf(id)) step.formula = formula.formula;
    step.numbers = formula.numbers;
  }

 private:
  Condition write(const Worked& worked, Span span) {
    if (worked.withheld) return {"a condition inside the library", "", working_.placeOf(span)};
    working_.addFunctions(worked.written, explanation_.functions);
    return {asText(worked.written), worked.filled ? asText(*worked.filled) : "", working_.placeOf(span)};
  }

  void addDecision(Step& step, const plan::Group& group) {
    const std::string& path = model_.definitions[step.definition].path;
    auto [first, isFirst] = told_.try_emplace(&group, path);
    if (!isFirst) return step.solvedWith.push_back(first->second);
    for (DefinitionId answer : chain_.answersOf(group)) {
      if (answer != step.definition) step.solvedWith.push_back(model_.definitions[answer].path);
    }
    for (const model::Equation* equation : chain_.equationsOf(group))
      step.conditions.push_back(write(working_.of(*equation), equation->span));
    step.runnersUp = chain_.runnersUpOf(group);
    if (group.optimizes)
      step.objective =
          (model_.objective->maximize ? "maximize " : "minimize ") + write(working_.ofObjective(), {}).formula;
    for (const model::Check* check : chain_.decidingChecks(group)) {
      step.conditions.push_back(write(working_.of(*check), check->span));
      const model::InstanceId owner = working_.privacy().publicOwner(check->owner);
      if (owner != model::none) step.conditions.back().instance = model_.instances[owner].path;
    }
  }

  const Chain& chain_;
  const Working& working_;
  const model::Model& model_;
  Explanation& explanation_;
  std::map<const plan::Group*, std::string> told_;
};

}  // namespace

std::variant<Target, Diagnostic> findTarget(const Chain& chain, const std::string& written) {
  const Working& working = chain.working();
  std::string name = written;
  Target target{working.find(name)};
  if (std::size_t bracket = name.rfind('['); target.definition == model::none && bracket != std::string::npos) {
    std::size_t position = 0;
    const char* end = std::from_chars(name.data() + bracket + 1, name.data() + name.size(), position).ptr;
    if (std::string_view(end) == "]") {
      name.resize(bracket);
      target = {working.find(name), position - 1};
    }
  }
  if (target.definition == model::none || working.privacy().hides(target.definition))
    return unknownValue(working, name);
  if (working.valueOf(target.definition).empty()) return noValue(chain, target.definition);
  const std::optional<solve::Numbers>& numbers = working.solution().values[target.definition];
  if (std::size_t length = numbers ? numbers->length : 0; target.element && *target.element >= length) {
    return error("unknown-value", {}, fmt::format("the design has no value `{}`", written))
        .hint(fmt::format("`{}` has {} element{}, counted from 1", name, length, length == 1 ? "" : "s"));
  }
  return target;
}

Explanation explain(const Chain& chain, Target target, bool everything, graph::RunSettings settings) {
  Explanation explanation{target};
  StepMaker steps(chain, explanation);
  for (DefinitionId id : chain.behind(target.definition)) {
    if (chain.working().privacy().hides(id)) continue;
    // The value that a result was set to is shown in that equation, and needs no step of its own.
    bool hasFormula = !chain.isStated(id) && !chain.working().model().definitions[id].asked;
    if (id != target.definition && (!hasFormula || chain.missingFor(id) != model::none)) continue;
    if (everything || explanation.steps.size() < mostSteps) {
      steps.add(id);
    } else {
      ++explanation.stepsLeftOut;
    }
  }
  explanation.sensitivities = findSensitivities(chain, target, settings);
  return explanation;
}

}  // namespace camc::explain
