#include "compiler/present/report/summary.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "compiler/present/output/wording.h"
#include "compiler/present/report/html.h"

namespace camc::report {
namespace {

using explain::Working;
using model::Definition;
using model::DefinitionId;
using model::InstanceId;
using model::Role;

constexpr std::size_t mostChecksNamed = 6;
constexpr std::size_t instancesAbreast = 4;
constexpr std::size_t mostInstanceTables = 40;
constexpr std::size_t mostWarnings = 40;

std::string valueRow(const Working& working, DefinitionId id) {
  const Definition& definition = working.model().definitions[id];
  return row({code(definition.path), "<b>" + valueMarkup(working, id) + "</b>",
              phrase(definition.doc.substr(0, definition.doc.find("\n\n")))});
}

// Instances of one kind stand side by side, to be compared.
std::string instanceTable(const Working& working, std::span<const InstanceId> instances,
                          const std::map<InstanceId, std::vector<DefinitionId>>& mains) {
  const model::Model& model = working.model();
  std::vector<std::string> headings{escaped(model.instances[instances[0]].kind->name().text)};
  headings.resize(instancesAbreast + 1);
  std::vector<std::vector<std::string>> lines;
  for (std::size_t i = 0; i < instances.size(); ++i) {
    headings[i + 1] = code(model.instances[instances[i]].path);
    for (DefinitionId id : mains.at(instances[i])) {
      std::string name = code(localName(model, model.definitions[id]));
      auto line = std::ranges::find_if(lines, [&](const std::vector<std::string>& cells) { return cells[0] == name; });
      std::vector<std::string>& cells = line != lines.end() ? *line : lines.emplace_back(headings.size());
      cells[0] = name;
      cells[i + 1] = valueMarkup(working, id);
    }
  }
  std::vector<std::string> rows;
  rows.reserve(lines.size());
  for (const std::vector<std::string>& cells : lines) rows.push_back(row(cells));
  return table("results", headings, rows);
}

std::string instanceTables(const Working& working, const std::map<InstanceId, std::vector<DefinitionId>>& mains,
                           const std::vector<InstanceId>& order) {
  std::vector<std::vector<InstanceId>> groups;
  std::map<const syntax::Statement*, std::size_t> lastOfKind;
  for (InstanceId id : order) {
    auto [last, first] = lastOfKind.try_emplace(working.model().instances[id].kind, groups.size());
    if (!first && groups[last->second].size() == instancesAbreast) last->second = groups.size();
    if (last->second == groups.size()) groups.emplace_back();
    groups[last->second].push_back(id);
  }
  std::string markup;
  for (std::size_t i = 0; i < std::min(groups.size(), mostInstanceTables); ++i)
    markup += instanceTable(working, groups[i], mains);
  if (groups.size() > mostInstanceTables)
    markup +=
        element("p", "aside", phrase("The results of the other instances are left out; `camc solve` prints them."));
  return markup;
}

}  // namespace

std::string valueMarkup(const Working& working, DefinitionId id) {
  std::string value = working.valueOf(id);
  const std::optional<model::Quantity>& shape = working.model().definitions[id].quantity;
  if (shape && shape->names) return escaped(value);
  return working.solution().values[id] ? quantity(value) : value.starts_with('"') ? escaped(value) : code(value);
}

std::string checkName(const model::Model& model, const model::Check& check) {
  std::string label = check.labelled ? escaped(check.label) : code(check.label);
  return check.owner == model::none ? label : code(model.instances[check.owner].path) + ": " + label;
}

std::string localName(const model::Model& model, const Definition& definition) {
  std::string prefix = definition.owner == model::none ? "" : model.instances[definition.owner].path + ".";
  return definition.path.substr(definition.path.starts_with(prefix) ? prefix.size() : 0);
}

std::string verdict(const Working& working, const Diagnostics& warnings) {
  const model::Model& model = working.model();
  const solve::Solution& solution = working.solution();
  std::string summary = output::summariseChecks(solution);
  std::string markup =
      element("p", "", "<strong>" + (summary.empty() ? "Solved. The design has no checks." : summary) + "</strong>");
  std::vector<std::string> failed;
  std::vector<std::string> unchecked;
  for (std::size_t i = 0; i < model.checks.size(); ++i) {
    const solve::Verdict& verdict = solution.checks[i];
    const model::Check& check = model.checks[i];
    if (!verdict.passed) {
      unchecked.push_back("not checked: " + checkName(model, check) + " (needs " + code(check.missing) + ")");
    } else if (!*verdict.passed) {
      std::string margin = output::showMargin(model, verdict);
      failed.push_back(checkName(model, check) + (margin.empty() ? "" : " (" + quantity(margin) + ")"));
    }
  }
  const std::vector<std::string>& named = failed.empty() ? unchecked : failed;
  for (const std::string& item : std::span(named).first(std::min(named.size(), mostChecksNamed)))
    markup += element("p", "item", item);
  if (named.size() > mostChecksNamed)
    markup += element("p", "item", fmt::format("and {} more", named.size() - mostChecksNamed));
  if (!warnings.empty())
    markup += element(
        "p", "",
        warnings.size() == 1 ? "See the warning below." : fmt::format("See the {} warnings below.", warnings.size()));
  // Green tells a reader that the design may be signed off, so it needs every check to have been made.
  const char* kind = !failed.empty()        ? "verdict failed"
                     : !unchecked.empty()   ? "verdict incomplete"
                     : model.checks.empty() ? "verdict"
                                            : "verdict passed";
  return element("div", kind, markup);
}

std::string results(const Working& working) {
  const model::Model& model = working.model();
  std::vector<std::string> solved;
  std::vector<std::string> values;
  std::map<InstanceId, std::vector<DefinitionId>> mains;
  std::vector<InstanceId> order;
  for (DefinitionId id : model.order) {
    const Definition& definition = model.definitions[id];
    if (!working.solution().values[id]) continue;
    bool own = definition.owner == model::none && definition.span.file == model.files.front()->id &&
               !library::isPrivate(definition.path);
    if (definition.role == Role::Solved) {
      solved.push_back(valueRow(working, id));
    } else if (definition.shown || (own && definition.role == Role::Computed)) {
      values.push_back(valueRow(working, id));
    }
    if (!definition.main || definition.role != Role::Computed) continue;
    if (!mains.contains(definition.owner)) order.push_back(definition.owner);
    mains[definition.owner].push_back(id);
  }
  if (const std::optional<model::Objective>& objective = model.objective) {
    solved.push_back(row({(objective->maximize ? "greatest " : "least ") + code(objective->text),
                          "<b>" + quantity(model.show(*working.solution().objective, objective->unit)) + "</b>",
                          phrase(working.docAt(objective->span))}));
  }
  return table("values", {"Solved for", "", ""}, solved) + table("values", {"Computed", "", ""}, values) +
         instanceTables(working, mains, order);
}

std::string checks(const Working& working) {
  const model::Model& model = working.model();
  const std::vector<solve::Verdict>& verdicts = working.solution().checks;
  std::vector<std::size_t> order(verdicts.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return verdicts[i].passed ? int{*verdicts[i].passed} : 2; });
  std::vector<std::string> rows;
  for (std::size_t i : order) {
    const solve::Verdict& verdict = verdicts[i];
    std::string name = checkName(model, model.checks[i]);
    if (!verdict.passed) {
      rows.push_back(row({"not checked", name, "needs " + code(model.checks[i].missing), ""}));
      continue;
    }
    rows.push_back(row({*verdict.passed ? "holds" : "FAILS", name,
                        verdict.margin ? quantity(output::showComparison(model, *verdict.margin)) : "",
                        quantity(output::showMargin(model, verdict))},
                       *verdict.passed ? "holds" : "fails"));
  }
  return table("checks", {"Verdict", "Check", "Values", "Margin"}, rows);
}

std::string runnersUp(const Working& working) {
  const model::Model& model = working.model();
  std::string markup;
  for (const solve::Ranking& ranking : working.solution().rankings) {
    std::vector<std::string> rows;
    rows.reserve(ranking.runnersUp.size());
    for (const solve::RunnerUp& other : ranking.runnersUp) {
      const output::RunnerUpLine line = output::describe(model, working.solution(), other);
      rows.push_back(row({code(line.settings), quantity(line.objective), phrase(line.reason)}));
    }
    markup += table("checks", {"Not chosen", model.objective ? "Objective" : "", "Why"}, rows);
  }
  return markup;
}

std::string proofs(const Working& working) {
  std::vector<std::string> rows;
  for (const output::ProofLine& line : output::proofLines(working.sources(), working.solution()))
    rows.push_back(
        row({line.proved ? "proved" : "not proved", code(line.names), escaped(line.text)}, line.proved ? "holds" : ""));
  return table("checks", {"Proof", "Of", ""}, rows);
}

std::string warnings(const Working& working, const Diagnostics& warnings) {
  std::string markup;
  for (const Diagnostic& warning : std::span(warnings).first(std::min(warnings.size(), mostWarnings))) {
    std::string text =
        element("span", "place", escaped(working.placeOf(warning.span))) + element("p", "", phrase(warning.message));
    for (const std::vector<std::string>* lines : {&warning.notes, &warning.hints}) {
      for (const std::string& line : *lines) text += element("p", "aside", phrase(line));
    }
    markup += element("div", "warning", text);
  }
  if (warnings.size() > mostWarnings) markup += element("p", "aside", phrase("`camc solve` prints the others."));
  return markup;
}

std::string sampling(const Working& working) {
  constexpr std::size_t mostDrivers = 5;
  constexpr double leastShare = 0.02;
  const model::Model& model = working.model();
  std::vector<std::string> rows;
  for (const solve::Sampled& sampled : working.solution().sampled) {
    bool named = sampled.definition != model::none;
    std::string name =
        named ? code(model.definitions[sampled.definition].path)
              : (sampled.percentile ? "percentile at " : "probability at ") + escaped(working.placeOf(sampled.site));
    std::string value =
        named ? valueMarkup(working, sampled.definition)
        : sampled.percentile
            ? ""
            : quantity(output::showValue(model, {}, {{sampled.estimate.value}, 1, sampled.estimate.error}));
    std::vector<std::string> drivers;
    for (const auto& [variable, share] : output::driversOf(sampled)) {
      if (share >= leastShare && drivers.size() < mostDrivers)
        drivers.push_back(fmt::format("{}&nbsp;{:.0f}&nbsp;%", code(variable), 100 * share));
    }
    rows.push_back(
        row({name, value, escaped(output::showMethod(sampled.estimate)), fmt::format("{}", fmt::join(drivers, ", "))}));
  }
  return table("estimates", {"Estimate", "Value ± one standard error", "Method", "Driven by"}, rows);
}

}  // namespace camc::report
