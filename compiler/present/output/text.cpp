#include "compiler/present/output/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "compiler/present/output/table.h"
#include "compiler/present/output/wording.h"

namespace camc::output {
namespace {

using model::Definition;
using model::DefinitionId;
using model::Role;

class TextWriter {
 public:
  TextWriter(const solve::Calculation& calculation, bool everything)
      : sources_(*calculation.sources),
        model_(calculation.model),
        solution_(*calculation.solution),
        everything_(everything) {}

  std::string write() {
    addSolved();
    addValues();
    addLeftOut();
    addSampling();
    addProofs();
    addChecks();
    if (sections_.empty() && !std::exchange(everything_, true)) addValues();
    if (sections_.empty()) return "The design has no values.\n";
    return fmt::format("{}", fmt::join(sections_, "\n"));
  }

 private:
  void addSection(const std::string& title, const std::vector<TextRow>& rows) {
    if (!rows.empty()) sections_.push_back(printable(title) + "\n" + alignColumns(rows));
  }

  void addRow(std::vector<TextRow>& rows, DefinitionId id, std::size_t skipped = 0) const {
    const Definition& definition = model_.definitions[id];
    const std::optional<solve::Numbers>& numbers = solution_.values[id];
    if (numbers || !definition.text.empty())
      rows.push_back({definition.path.substr(skipped),
                      numbers ? showValue(model_, *definition.quantity, *numbers) : definition.text});
  }

  void addSolved() {
    std::vector<TextRow> rows;
    for (DefinitionId id : model_.order) {
      if (model_.definitions[id].role == Role::Solved) addRow(rows, id);
    }
    addSection("Solved", rows);
    if (solution_.objective) {
      addSection(model_.objective->maximize ? "Greatest" : "Least",
                 {{model_.objective->text, model_.show(*solution_.objective, model_.objective->unit)}});
    }
  }

  void addValues() {
    std::vector<TextRow> ofFile;
    std::vector<model::InstanceId> instances;
    std::map<model::InstanceId, std::vector<TextRow>> ofInstance;
    for (DefinitionId id : model_.order) {
      const Definition& definition = model_.definitions[id];
      bool computed = definition.role == Role::Computed && definition.quantity;
      bool own = definition.owner == model::none && definition.span.file == model_.files.front()->id &&
                 !library::isPrivate(definition.path);
      if (definition.shown ? definition.role != Role::Solved
                           : definition.owner == model::none && (everything_ || (computed && own)))
        addRow(ofFile, id);
      if (definition.owner == model::none || !(everything_ || (definition.main && computed && !definition.shown)))
        continue;
      if (!ofInstance.contains(definition.owner)) instances.push_back(definition.owner);
      const std::string& owner = model_.instances[definition.owner].path;
      addRow(ofInstance[definition.owner], id, definition.path.starts_with(owner + ".") ? owner.size() + 1 : 0);
    }
    addSection("Values", ofFile);
    for (auto next = instances.begin(); next != instances.end();) {
      const model::InstanceInfo& instance = model_.instances[*next];
      auto others = std::find_if(next, instances.end(),
                                 [&](model::InstanceId id) { return model_.instances[id].outer != instance.outer; });
      std::vector<TextRow> table = everything_ || instance.outer == model::none
                                       ? std::vector<TextRow>()
                                       : sideBySide({next, others}, ofInstance);
      if (table.empty()) {
        addSection(fmt::format("{} {}", instance.kind->name().text, instance.path), ofInstance[*next++]);
      } else {
        addSection("parts of " + model_.instances[instance.outer].path, table);
        next = others;
      }
    }
  }

  // One row for each part and one column for each result; nothing if that would not make a tidy table.
  std::vector<TextRow> sideBySide(std::span<const model::InstanceId> parts,
                                  const std::map<model::InstanceId, std::vector<TextRow>>& results) const {
    constexpr std::size_t mostColumns = 7;
    constexpr std::size_t longestCell = 24;
    std::vector<TextRow> table{{""}};
    for (model::InstanceId part : parts) {
      table.push_back({model_.instances[part].statement->name().text});
      for (const TextRow& result : results.at(part)) {
        auto column = static_cast<std::size_t>(std::ranges::find(table.front(), result[0]) - table.front().begin());
        if (column == mostColumns || result[1].size() > longestCell) return {};
        if (column == table.front().size()) table.front().push_back(result[0]);
        table.back().resize(table.front().size());
        table.back()[column] = result[1];
      }
    }
    for (TextRow& row : table) row.resize(table.front().size());
    return parts.size() > 1 ? table : std::vector<TextRow>();
  }

  void addLeftOut() {
    std::vector<TextRow> rows;
    for (const model::InstanceInfo& instance : model_.instances) {
      if (!instance.leftOut.empty()) rows.push_back({instance.leftOut, "needs " + instance.missing});
    }
    addSection("Left out", rows);
  }

  void addSampling() {
    constexpr std::size_t mostDrivers = 4;
    constexpr double leastShare = 0.02;
    std::vector<TextRow> rows;
    for (const solve::Sampled& sampled : solution_.sampled) {
      bool named = sampled.definition != model::none;
      std::string name = named ? model_.definitions[sampled.definition].path
                               : fmt::format("{} on line {}", sampled.percentile ? "percentile" : "probability",
                                             sources_.position(sampled.site.file, sampled.site.begin).line);
      const sampling::Estimate& estimate = sampled.estimate;
      std::string value =
          named || sampled.percentile ? "" : showValue(model_, {}, {{estimate.value}, 1, estimate.error}) + " by ";
      rows.push_back({name, value + showMethod(estimate)});
      std::vector<std::string> drivers;
      for (const auto& [variable, share] : driversOf(sampled)) {
        if (share >= leastShare && drivers.size() < mostDrivers)
          drivers.push_back(fmt::format("{} {:.0f} %", variable, 100 * share));
      }
      if (!drivers.empty()) rows.push_back({"", fmt::format("driven by {}", fmt::join(drivers, ", "))});
      for (const std::string& pair : correlationsOf(sampled)) rows.push_back({"", "correlation of " + pair});
    }
    addSection("Sampling (± is one standard error)", rows);
  }

  void addProofs() {
    std::vector<TextRow> rows;
    for (const ProofLine& line : proofLines(sources_, solution_))
      rows.push_back({line.proved ? "proved" : "not proved", line.names + ": " + line.text});
    addSection("Proofs", rows);
  }

  void addChecks() {
    std::vector<TextRow> rows;
    for (std::size_t i = 0; i < model_.checks.size(); ++i) {
      const solve::Verdict& verdict = solution_.checks[i];
      TextRow& row = rows.emplace_back(TextRow{!verdict.passed   ? "-"
                                               : *verdict.passed ? "holds"
                                                                 : "FAILS",
                                               nameOfCheck(model_, model_.checks[i])});
      if (!verdict.passed) row.push_back("not checked: needs " + model_.checks[i].missing);
      if (verdict.passed)
        row.insert(row.end(),
                   {verdict.margin ? showComparison(model_, *verdict.margin) : "", showMargin(model_, verdict)});
    }
    addSection("Checks", rows);
    if (!rows.empty()) sections_.push_back(summariseChecks(solution_) + "\n");
  }

  const Sources& sources_;
  const model::Model& model_;
  const solve::Solution& solution_;
  bool everything_;
  std::vector<std::string> sections_;
};

}  // namespace

std::string asText(const solve::Calculation& calculation, bool everything) {
  return TextWriter(calculation, everything).write();
}

}  // namespace camc::output
