// Text and Markdown say the same, in the same tables.
#include "compiler/present/diff/writing.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "compiler/present/output/markdown.h"
#include "compiler/present/output/table.h"
#include "compiler/present/output/wording.h"

namespace camc::diff {
namespace {

using output::TextRow;

struct Table {
  std::string title;
  std::vector<TextRow> rows;  // the first is the heading
};

std::string show(const std::optional<Value>& value) {
  if (!value) return "-";
  if (!value->text.empty()) return value->text;
  if (!value->numbers) return value->role == model::Role::Solved ? "?" : "a formula";
  return output::showValue(*value->model, value->shape, *value->numbers);
}

// The old and the new number, with enough digits to tell them apart. Results are shown in the new unit, and inputs each
// in the unit that it was written in.
std::pair<std::string, std::string> showElements(const Change& change) {
  constexpr int mostDigits = 16;
  const Value& after = *change.after;
  const Value& unitOfBefore = after.input ? *change.before : after;
  double from = change.before->numbers->values[change.element];
  double to = after.numbers->values[change.element];
  auto inNewUnit = [&](double value, int digits) { return after.model->show(value, after.shape.unit, digits); };
  int digits = 5;
  while (digits < mostDigits && inNewUnit(from, digits) == inNewUnit(to, digits)) ++digits;
  return {unitOfBefore.model->show(from, unitOfBefore.shape.unit, digits), inNewUnit(to, digits)};
}

std::string showPercent(const Change& change) {
  if (!change.percent) return "";
  return fmt::format("{}{} %", *change.percent > 0 ? "+" : "", model::showNumber(*change.percent, 3));
}

std::string remarkOn(const Change& change) {
  if (!change.before) return "added";
  if (!change.after) return "removed";
  const Value& before = *change.before;
  const Value& after = *change.after;
  std::vector<std::string> remarks{showPercent(change)};
  if (change.moved > 0 && change.comparable && after.numbers->length > 1) {
    auto [from, to] = showElements(change);
    std::string which = change.moved == 1 ? "" : fmt::format(", the most of {} that moved", change.moved);
    remarks = {fmt::format("{}{}at [{}], {} to {}{}", remarks[0], change.percent ? " " : "", change.element + 1, from,
                           to, which)};
  }
  if (change.withinError) remarks.emplace_back("within the sampling error");
  if (before.role != after.role && after.role == model::Role::Solved) remarks.emplace_back("now solved for");
  if (before.role != after.role && before.role == model::Role::Solved) remarks.emplace_back("no longer solved for");
  std::erase(remarks, "");
  return fmt::format("{}", fmt::join(remarks, ", "));
}

Table tableOf(const char* title, const std::vector<Change>& changes) {
  Table table{title, {{"Name", "Old", "New", "Change"}}};
  for (const Change& change : changes) {
    auto exact = [](const Value& value) { return value.text.empty() && !value.isList() && value.numbers->error == 0; };
    bool plain = change.comparable && change.moved > 0 && exact(*change.before) && exact(*change.after);
    auto [from, to] = plain ? showElements(change) : std::pair(show(change.before), show(change.after));
    table.rows.push_back({change.latest().path, from, to, remarkOn(change)});
  }
  return table;
}

std::string show(const std::optional<CheckState>& state) {
  if (!state) return "-";
  return !state->verdict.passed ? "not checked" : *state->verdict.passed ? "holds" : "FAILS";
}

std::string remarkOn(const Flip& flip) {
  if (!flip.after) return "removed";
  const auto& [model, check, verdict] = *flip.after;
  std::vector<std::string> remarks{flip.before ? "" : "added", verdict.passed ? "" : "needs " + check->missing,
                                   verdict.margin ? output::showComparison(*model, *verdict.margin) : "",
                                   output::showMargin(*model, verdict)};
  std::erase(remarks, "");
  return fmt::format("{}", fmt::join(remarks, ", "));
}

Table tableOf(const char* title, const std::vector<Flip>& flips) {
  Table table{title, {{"Check", "Old", "New", "Now"}}};
  for (const Flip& flip : flips) {
    table.rows.push_back({output::nameOfCheck(*flip.latest().model, *flip.latest().check), show(flip.before),
                          show(flip.after), remarkOn(flip)});
  }
  return table;
}

std::vector<Table> tablesOf(const Comparison& comparison) {
  std::vector<Table> tables{tableOf("Inputs changed", comparison.inputs), tableOf("Results moved", comparison.results),
                            tableOf("Checks changed", comparison.checks)};
  std::erase_if(tables, [](const Table& table) { return table.rows.size() == 1; });
  return tables;
}

std::string stateOf(const char* which, const solve::Calculation& calculation) {
  if (calculation.solution) {
    std::string checks = output::summariseChecks(*calculation.solution);
    return fmt::format("{}: {}", which, checks.empty() ? "Solved; it has no checks." : checks);
  }
  auto fault = std::ranges::find(calculation.diagnostics, Severity::Error, &Diagnostic::severity);
  return fmt::format("{}: Does not solve: {}.", which, fault->message);
}

std::vector<std::string> conclusions(const Comparison& comparison, bool anyChange) {
  std::vector<std::string> lines;
  if (!comparison.complete()) lines.emplace_back("Results and checks could not be compared.");
  if (comparison.complete() && !anyChange) lines.emplace_back("No input, result or verdict changed.");
  lines.push_back(stateOf("Old", comparison.before.calculation));
  lines.push_back(stateOf("New", comparison.after.calculation));
  return lines;
}

}  // namespace

std::string asText(const Comparison& comparison) {
  std::string text =
      output::printable(fmt::format("From {} to {}", comparison.before.name, comparison.after.name)) + "\n\n";
  std::vector<Table> tables = tablesOf(comparison);
  for (Table& table : tables) {
    table.rows.erase(table.rows.begin());
    for (TextRow& row : table.rows) row.insert(row.begin() + 2, "->");
    text += table.title + "\n" + output::alignColumns(table.rows) + "\n";
  }
  for (const std::string& line : conclusions(comparison, !tables.empty())) text += output::printable(line) + "\n";
  return text;
}

std::string asMarkdown(const Comparison& comparison) {
  using output::markdown::plain;
  std::string text = fmt::format("## From {} to {}\n\n", plain(comparison.before.name), plain(comparison.after.name));
  std::vector<Table> tables = tablesOf(comparison);
  for (const std::string& line : conclusions(comparison, !tables.empty())) text += "- " + plain(line) + "\n";
  for (Table& table : tables) {
    for (TextRow& row : table.rows) {
      for (std::string& cell : row) cell = cell == "FAILS" ? "**FAILS**" : plain(cell);
    }
    text += fmt::format("\n### {}\n\n{}", table.title, output::markdown::table(table.rows));
  }
  return text;
}

}  // namespace camc::diff
