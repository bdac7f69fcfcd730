#include "compiler/present/report/summary.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compiler/present/output/wording.h"

namespace camc::report {
namespace {

using explain::Working;
using model::Definition;
using model::DefinitionId;
using model::InstanceId;
using model::Role;

constexpr std::size_t instancesAbreast = 4;
constexpr std::size_t mostInstanceTables = 40;
constexpr std::size_t mostWarnings = 40;

Row valueRow(const Working& working, DefinitionId id, const std::string& remark = "") {
  const Definition& definition = working.model().definitions[id];
  return {{code(definition.path), strong(valueText(working, id).plain()) + faint(remark),
           phrase(definition.doc.substr(0, definition.doc.find("\n\n")))}};
}

// Instances of one kind stand side by side, to be compared.
Table instanceTable(const Working& working, std::span<const InstanceId> instances,
                    const std::map<InstanceId, std::vector<DefinitionId>>& values) {
  const model::Model& model = working.model();
  Table table{"results", {model.instances[instances[0]].kind->name().text}};
  for (std::size_t i = 0; i < instances.size(); ++i) {
    table.headings.push_back(code(model.instances[instances[i]].path));
    for (DefinitionId id : values.at(instances[i])) {
      const std::string name = localName(model, model.definitions[id]);
      auto row = std::ranges::find(table.rows, name, [](const Row& each) { return each.cells[0].plain(); });
      std::vector<Text>& cells = (row != table.rows.end() ? *row : table.rows.emplace_back()).cells;
      cells.resize(instances.size() + 1);
      cells[0] = code(name);
      cells[i + 1] = valueText(working, id);
    }
  }
  return table;
}

// The margin as a share of the larger side. A check that has none counts as far from its limit.
double relativeRoom(const solve::Verdict& verdict) {
  if (!verdict.margin) return verdict.passed == false ? -HUGE_VAL : HUGE_VAL;
  const solve::Margin& margin = *verdict.margin;
  if (verdict.binds || margin.room == 0) return 0;
  const double size = std::max(std::abs(margin.left), std::abs(margin.right));
  return std::isfinite(size) ? margin.room / size : verdict.passed == false ? -HUGE_VAL : HUGE_VAL;
}

}  // namespace

Text valueText(const Working& working, DefinitionId id) {
  std::string value = working.valueOf(id);
  const std::optional<model::Quantity>& shape = working.model().definitions[id].quantity;
  if (shape && shape->names) return value;
  return working.solution().values[id] ? Text(typeset(value)) : value.starts_with('"') ? Text(value) : code(value);
}

Text checkName(const Working& working, const model::Check& check) {
  Text label = check.labelled ? Text(check.label) : code(check.label);
  const InstanceId owner = working.privacy().publicOwner(check.owner);
  return owner == model::none ? label : code(working.model().instances[owner].path) + ": " + label;
}

Text whatItLacks(const Working& working, const model::Check& check) {
  return "needs " + code(working.privacy().publicPath(check.missing));
}

std::string localName(const model::Model& model, const Definition& definition) {
  std::string prefix = definition.owner == model::none ? "" : model.instances[definition.owner].path + ".";
  return definition.path.substr(definition.path.starts_with(prefix) ? prefix.size() : 0);
}

std::vector<Row> solvedRows(const Working& working) {
  const model::Model& model = working.model();
  std::vector<Row> rows;
  for (DefinitionId id : model.order) {
    if (model.definitions[id].role != Role::Solved || working.valueOf(id).empty()) continue;
    const model::Choice* choice = model.choiceOf(id);
    rows.push_back(valueRow(working, id, choice != nullptr ? fmt::format(" chosen of {}", choice->count) : " solved"));
  }
  if (const std::optional<model::Objective>& objective = model.objective) {
    const Text remark = faint(objective->maximize ? " the greatest" : " the least");
    auto same = std::ranges::find(rows, objective->text, [](const Row& row) { return row.cells[0].plain(); });
    if (same != rows.end()) {
      same->cells[1] += faint(",") + remark;
    } else {
      rows.push_back(
          {{code(objective->text), strong(typeset(model.show(*working.solution().objective, objective->unit))) + remark,
            phrase(working.docAt(objective->span))}});
    }
  }
  return rows;
}

std::vector<Row> computedRows(const Working& working) {
  const model::Model& model = working.model();
  std::vector<Row> rows;
  for (DefinitionId id : model.order) {
    const Definition& definition = model.definitions[id];
    if (!working.solution().values[id] || definition.role == Role::Solved) continue;
    const bool own = definition.owner == model::none && definition.span.file == model.files.front()->id &&
                     !library::isPrivate(definition.path);
    const bool isObjective = model.objective && model.objective->text == definition.path;
    if (!isObjective && (definition.shown || (own && definition.role == Role::Computed)))
      rows.push_back(valueRow(working, id));
  }
  return rows;
}

std::vector<DefinitionId> mainResults(const Working& working) {
  std::vector<DefinitionId> results;
  std::ranges::copy_if(working.model().order, std::back_inserter(results), [&](DefinitionId id) {
    const Definition& definition = working.model().definitions[id];
    return working.solution().values[id] && definition.main && definition.role == Role::Computed;
  });
  return results;
}

Blocks instanceTables(const Working& working, const std::vector<DefinitionId>& values) {
  std::map<InstanceId, std::vector<DefinitionId>> ofInstance;
  std::vector<std::vector<InstanceId>> groups;
  std::map<const syntax::Statement*, std::size_t> lastOfKind;
  for (DefinitionId value : values) {
    const InstanceId id = working.model().definitions[value].owner;
    ofInstance[id].push_back(value);
    if (ofInstance[id].size() > 1) continue;
    auto [last, first] = lastOfKind.try_emplace(working.model().instances[id].kind, groups.size());
    if (!first && groups[last->second].size() == instancesAbreast) last->second = groups.size();
    if (last->second == groups.size()) groups.emplace_back();
    groups[last->second].push_back(id);
  }
  Blocks tables;
  for (std::size_t i = 0; i < std::min(groups.size(), mostInstanceTables); ++i)
    tables += instanceTable(working, groups[i], ofInstance);
  if (groups.size() > mostInstanceTables)
    tables += aside("The other instances are left out; `camc solve` prints them.");
  return tables;
}

Blocks leftOutResults(const Working& working) {
  Table table{"values", {"Left out", ""}};
  for (const model::InstanceInfo& instance : working.model().instances) {
    if (!instance.leftOut.empty())
      table.rows.push_back({{code(instance.leftOut), "needs " + code(working.privacy().publicPath(instance.missing))}});
  }
  return blocksOf(table);
}

std::vector<std::size_t> checksByConcern(const Working& working) {
  const std::vector<solve::Verdict>& verdicts = working.solution().checks;
  std::vector<std::size_t> order(verdicts.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) {
    return std::pair(verdicts[i].passed ? int{*verdicts[i].passed} : 2, relativeRoom(verdicts[i]));
  });
  return order;
}

Table checkTable(const Working& working, std::span<const std::size_t> checks) {
  const model::Model& model = working.model();
  Table table{"checks", {"Verdict", "Check", "Values", "Margin"}};
  for (std::size_t i : checks) {
    const solve::Verdict& verdict = working.solution().checks[i];
    const Text name = checkName(working, model.checks[i]);
    if (!verdict.passed) {
      table.rows.push_back({{strong("not checked"), name, whatItLacks(working, model.checks[i]), ""}, "unchecked"});
      continue;
    }
    table.rows.push_back({{*verdict.passed ? Text("holds") : strong("FAILS"), name,
                           verdict.margin ? typeset(output::showComparison(model, *verdict.margin)) : "",
                           typeset(output::showMargin(model, verdict))},
                          *verdict.passed ? "holds" : "fails"});
  }
  return table;
}

Blocks runnersUp(const Working& working) {
  const model::Model& model = working.model();
  Blocks tables;
  for (const solve::Ranking& ranking : working.solution().rankings) {
    Table table{"runners", {"Not chosen", model.objective ? "Objective" : "", "Why"}};
    table.rows.reserve(ranking.runnersUp.size());
    for (const solve::RunnerUp& other : ranking.runnersUp) {
      const output::RunnerUpLine line = output::describe(model, working.solution(), other);
      table.rows.push_back({{code(line.settings), typeset(line.objective), phrase(line.reason)}});
    }
    tables += table;
  }
  return tables;
}

Blocks proofs(const Working& working) {
  Table table{"checks", {"Proof", "Of", ""}};
  for (const output::ProofLine& line : output::proofLines(working.sources(), working.solution())) {
    table.rows.push_back({{line.proved ? Text("proved") : strong("not proved"), code(line.names), line.text},
                          line.proved ? "holds" : "unchecked"});
  }
  return blocksOf(table);
}

Blocks warnings(const Working& working, const Diagnostics& warnings) {
  Blocks blocks;
  for (const Diagnostic& warning : std::span(warnings).first(std::min(warnings.size(), mostWarnings))) {
    Blocks lines = blocksOf(Paragraph{phrase(warning.message)});
    for (const std::vector<std::string>* more : {&warning.notes, &warning.hints}) {
      for (const std::string& line : *more) lines += aside(line);
    }
    blocks += Group{"warning", lines, working.placeOf(warning.span)};
  }
  if (warnings.size() > mostWarnings) blocks += aside("`camc solve` prints the others.");
  return blocks;
}

Blocks sampling(const Working& working) {
  constexpr std::size_t mostDrivers = 5;
  constexpr double leastShare = 0.02;
  const model::Model& model = working.model();
  Table table{"estimates", {"Estimate", "Value ± one standard error", "Method", "Driven by"}};
  for (const solve::Sampled& sampled : working.solution().sampled) {
    bool named = sampled.definition != model::none;
    Text name = named ? code(model.definitions[sampled.definition].path)
                      : (sampled.percentile ? "percentile at " : "probability at ") + working.placeOf(sampled.site);
    Text value = named ? valueText(working, sampled.definition)
                 : sampled.percentile
                     ? ""
                     : typeset(output::showValue(model, {}, {{sampled.estimate.value}, 1, sampled.estimate.error}));
    std::vector<Text> drivers;
    for (const auto& [variable, share] : output::driversOf(sampled)) {
      if (share >= leastShare && drivers.size() < mostDrivers)
        drivers.push_back(code(variable) + fmt::format("\u00a0{:.0f}\u00a0%", 100 * share));
    }
    std::string method = output::showMethod(sampled.estimate);
    for (const std::string& pair : output::correlationsOf(sampled)) method += "; correlation of " + pair;
    table.rows.push_back({{name, value, method, joined(drivers)}});
  }
  return blocksOf(table);
}

}  // namespace camc::report
