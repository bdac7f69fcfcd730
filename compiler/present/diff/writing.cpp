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

// Of the element that moved most, in SI.
std::pair<double, double> oldAndNew(const Change& change) {
  return {change.before->numbers->values[change.element], change.after->numbers->values[change.element]};
}

// The old and the new number, with enough digits to tell them apart. Results are shown in the new unit, and inputs each
// in the unit that it was written in.
std::pair<std::string, std::string> showElements(const Change& change) {
  const Value& after = *change.after;
  const Value& unitOfBefore = after.input ? *change.before : after;
  const auto [from, to] = oldAndNew(change);
  const int digits = after.model->digitsToTellApart(from, to, after.unit());
  return {unitOfBefore.model->show(from, unitOfBefore.shape.unit, digits),
          after.model->show(to, after.shape.unit, digits)};
}

// A per cent, or for a temperature the difference.
std::string showSize(const Change& change) {
  if (change.comparable && change.moved > 0 && change.after->unit().icePoint) {
    const auto [from, to] = oldAndNew(change);
    return (to > from ? "+" : "") + change.after->model->showIn(to - from, change.after->unit().ofDifferences(), 3);
  }
  if (!change.percent) return "";
  return fmt::format("{}{} %", *change.percent > 0 ? "+" : "", model::showNumber(*change.percent, 3));
}

std::string remarkOn(const Change& change) {
  if (!change.before) return "added";
  if (!change.after) return "removed";
  const Value& before = *change.before;
  const Value& after = *change.after;
  std::vector<std::string> remarks{showSize(change)};
  if (change.moved > 0 && change.comparable && after.numbers->length > 1) {
    auto [from, to] = showElements(change);
    std::string which = change.moved == 1 ? "" : fmt::format(", the most of {} that moved", change.moved);
    remarks = {fmt::format("{}{}at [{}], {} to {}{}", remarks[0], remarks[0].empty() ? "" : " ", change.element + 1,
                           from, to, which)};
  }
  if (change.withinError) remarks.emplace_back("within the stated error");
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

// The greatest is listed first. What changed in kind, or from zero, goes before any per cent. After them come what
// sampling alone may have moved, and then what was added or removed.
double weightOf(const Change& change) {
  if (!change.before || !change.after) return -2;
  if (change.withinError) return -1;
  if (!change.comparable) return HUGE_VAL;
  if (change.moved == 0) return 0;
  const auto [from, to] = oldAndNew(change);
  const double share = std::abs((to - from) / from);
  // Changes that are equal but for rounding stay in written order.
  constexpr int digits = 6;
  return std::isnormal(share) ? std::stod(model::showNumber(share, digits)) : HUGE_VAL;
}

// New failures come first, and then other changes of verdict.
int weightOf(const Flip& flip) {
  if (flip.after && flip.after->verdict.passed == false) return 2;
  return flip.before && flip.after ? 1 : 0;
}

template <typename Item>
std::vector<Item> ranked(const std::vector<Item>& items) {
  std::vector<std::pair<double, std::size_t>> order;
  order.reserve(items.size());
  for (std::size_t i = 0; i < items.size(); ++i) order.emplace_back(-weightOf(items[i]), i);
  std::ranges::sort(order);
  std::vector<Item> sorted;
  sorted.reserve(items.size());
  for (const auto& place : order) sorted.push_back(items[place.second]);
  return sorted;
}

// Moves the choices that came out differently to the end of `choices`.
std::vector<Change> withoutChoices(const std::vector<Change>& changes, std::vector<Change>& choices) {
  std::vector<Change> rest;
  for (const Change& change : changes)
    (change.before && change.after && change.after->choice ? choices : rest).push_back(change);
  return rest;
}

std::vector<Table> tablesOf(const Comparison& comparison) {
  std::vector<Change> choices;
  const std::vector<Change> inputs = withoutChoices(comparison.inputs, choices);
  const std::vector<Change> results = withoutChoices(comparison.results, choices);
  std::vector<Table> tables{tableOf("Checks changed", ranked(comparison.checks)), tableOf("Choices changed", choices),
                            tableOf("Inputs changed", ranked(inputs)), tableOf("Results moved", ranked(results))};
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
