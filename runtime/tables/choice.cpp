#include "runtime/tables/choice.h"

#include <fmt/format.h>

#include <algorithm>

namespace camc::tables {
namespace {

std::string_view cellOf(const Choice& choice, const Row& row) {
  return choice.index < row.cells.size() ? row.cells[choice.index] : "";
}

Choice choiceOf(const Layout& layout, std::size_t index) {
  Choice choice{&layout, index};
  if (!layout.headings.empty()) {
    choice.name = layout.headings[index].name;
    choice.unit = layout.headings[index].unit;
  }
  if (choice.unit.empty() && !layout.units.empty()) choice.unit = layout.units[index];
  return choice;
}

// The columns that fit a name best.
std::vector<Choice> columnsNamed(const Layout& layout, const Heading& asked) {
  std::vector<Choice> choices;
  Match best = Match::ByStem;
  for (std::size_t i = 0; i < layout.headings.size(); ++i) {
    Heading heading = layout.headings[i];
    heading.unit = choiceOf(layout, i).unit;
    const Match match = matchOf(heading, asked);
    if (match < best) choices.clear();
    if (match > best) continue;
    best = match;
    choices.push_back(choiceOf(layout, i));
    // Whoever leaves the suffix out of the name takes it for a unit.
    if (match == Match::ByStem && heading.unit.empty()) choices.back().unit = heading.suffix;
  }
  return choices;
}

TableFault severalNamed(const std::string& name, const std::vector<Choice>& choices) {
  const auto describe = [&](const Choice& choice) {
    return fmt::format("{} ({})", choice.index + 1, quotation(choice.layout->headings[choice.index].text));
  };
  return {fmt::format("columns {} and {} in row {} both fit the name {}", describe(choices[0]), describe(choices[1]),
                      choices[0].layout->headerRow, quotation(name)),
          fmt::format("ask for one by its position, such as {}", choices[0].index + 1)};
}

// A header of nothing but units, such as "s;kN", has no names to go by. Single letters are names.
bool headerIsUnits(const Layout& layout, const IsUnit& isUnit) {
  const auto known = [&](const Heading& heading) { return !heading.text.empty() && isUnit(heading.text); };
  const auto spelt = [](const Heading& heading) { return heading.text.size() > 1; };
  return layout.units.empty() && std::ranges::all_of(layout.headings, known) &&
         std::ranges::any_of(layout.headings, spelt);
}

// Without a header, a first row such as "left,NaN" has no number in it, and would pass for one.
std::optional<TableFault> spoiltHeading(const Choice& choice) {
  if (!choice.unit.empty() || choice.name.empty()) return std::nullopt;
  const CellKind kind = kindOf(choice.name);
  if (kind != CellKind::Missing && kind != CellKind::Stamp) return std::nullopt;
  return TableFault{fmt::format("row {} has {} in column {}, which is not a number", choice.layout->headerRow,
                                quotation(choice.name), choice.index + 1),
                    "correct the row; if it is the header, ask for the column by its name"};
}

// Drops the choices that `unfit` names, unless that is all of them.
template <typename Unfit>
void narrow(std::vector<Choice>& choices, Unfit unfit) {
  if (!std::ranges::all_of(choices, unfit)) std::erase_if(choices, unfit);
}

std::optional<TableFault> disagreement(const Choice& one, const Choice& other) {
  const std::vector<Row>& rows = one.layout->samples;
  const std::vector<Row>& others = other.layout->samples;
  for (std::size_t i = 0; i < std::min(rows.size(), others.size()); ++i) {
    if (cellOf(one, rows[i]) == cellOf(other, others[i])) continue;
    const bool aboutCommas = (one.layout->delimiter == ',') != (other.layout->delimiter == ',');
    const bool markSettles = aboutCommas && !readNumber(cellOf(other, others[i]), Mark::Point);
    return TableFault{
        fmt::format("row {} can be read two ways: the column may hold {} or {}", rows[i].number,
                    quotation(cellOf(one, rows[i])), quotation(cellOf(other, others[i]))),
        markSettles
            ? R"(add `decimal = ","` if the comma is a decimal mark, or `decimal = "."` if it separates columns)"
            : "give the file a header with one heading for each column, and ask for the column by its name"};
  }
  return std::nullopt;
}

std::optional<TableFault> clashOfUnits(const Choice& choice, const IsUnit& isUnit) {
  if (choice.layout->units.empty()) return std::nullopt;
  const std::string& below = choice.layout->units[choice.index];
  if (below.empty() || below == choice.unit || !isUnit(below)) return std::nullopt;
  return TableFault{
      fmt::format("the header in row {} gives {} the unit {}, but the row of units says {}", choice.layout->headerRow,
                  quotation(choice.name), quotation(choice.unit), quotation(below)),
      "remove the wrong one"};
}

}  // namespace

Chooser::Chooser(std::string head, Mark mark, IsUnit isUnit)
    : head_(std::move(head)), mark_(mark), isUnit_(std::move(isUnit)), layouts_(bestLayouts(head_, isUnit_)) {}

std::variant<Choice, TableFault> Chooser::choose(const ColumnKey& key) {
  if (layouts_.empty()) {
    return TableFault{"no row of numbers was found",
                      "a table needs cells that hold only a number, divided by commas, semicolons, tabs or spaces"};
  }
  const auto* name = std::get_if<std::string>(&key);
  return name != nullptr ? byName(*name) : byPosition(std::get<std::size_t>(key));
}

Chooser::Outcome Chooser::byName(const std::string& name) {
  const Heading asked = headingOf(name, isUnit_);
  std::vector<Choice> choices;
  for (const Layout& layout : layouts_) {
    const std::vector<Choice> named = columnsNamed(layout, asked);
    if (named.size() > 1) return severalNamed(name, named);
    choices.insert(choices.end(), named.begin(), named.end());
  }
  if (!choices.empty()) return agreed(choices);

  std::optional<TableFault> misfit;
  for (const Layout& layout : layouts_) {
    auto under = layoutUnder(asked, head_, layout.delimiter, isUnit_);
    if (!under) continue;
    if (under->fault) misfit = under->fault;
    const std::vector<Choice> named = columnsNamed(keep(std::move(*under)), asked);
    if (named.size() > 1) return severalNamed(name, named);
    choices.insert(choices.end(), named.begin(), named.end());
  }
  if (!choices.empty()) return agreed(choices);
  return misfit ? *misfit : noSuchName(name);
}

// Columns under one header share a layout, and so a pass over the file.
const Layout& Chooser::keep(Layout layout) {
  for (const Layout& kept : foundByName_) {
    if (kept.delimiter == layout.delimiter && kept.headerRow == layout.headerRow) return kept;
  }
  return foundByName_.emplace_back(std::move(layout));
}

Chooser::Outcome Chooser::byPosition(std::size_t position) const {
  if (position == 0) return TableFault{"there is no column 0", "columns count from 1"};
  const Layout& best = likeliest();
  if (best.fault) return *best.fault;
  std::vector<Choice> choices;
  for (const Layout& layout : layouts_) {
    const bool ruledOut = best.support == Support::Strong && layout.support != Support::Strong;
    if (position > layout.width || layout.fault || ruledOut) continue;
    choices.push_back(choiceOf(layout, position - 1));
    if (headerIsUnits(layout, isUnit_)) choices.back().unit = choices.back().name;
  }
  if (choices.empty())
    return TableFault{fmt::format("there is no column {}: the table has only {}", position, best.width)};
  Outcome outcome = agreed(choices);
  if (const auto* choice = std::get_if<Choice>(&outcome)) {
    if (auto fault = spoiltHeading(*choice)) return *fault;
  }
  return outcome;
}

Chooser::Outcome Chooser::agreed(std::vector<Choice> choices) const {
  const Support most =
      std::ranges::max(choices, {}, [](const Choice& choice) { return choice.layout->support; }).layout->support;
  // Two words fit two columns, but may as well name one column of numbers like "1 600".
  narrow(choices, [&](const Choice& choice) {
    return choice.layout->support < most && (most == Support::Strong || choice.layout->delimiter != oneColumn);
  });
  narrow(choices, [&](const Choice& choice) {
    return std::ranges::none_of(choice.layout->samples,
                                [&](const Row& row) { return readNumber(cellOf(choice, row), mark_).has_value(); });
  });
  narrow(choices, [&](const Choice& choice) { return mark_ == Mark::Comma && choice.layout->delimiter == ','; });
  for (const Choice& other : choices) {
    if (auto fault = disagreement(choices.front(), other)) return *fault;
  }
  if (auto fault = clashOfUnits(choices.front(), isUnit_)) return *fault;
  return choices.front();
}

TableFault Chooser::noSuchName(const std::string& name) const {
  const Layout& layout = likeliest();
  if (layout.fault) return *layout.fault;
  TableFault fault{fmt::format("no column is called {}", quotation(name))};
  for (const Heading& heading : layout.headings) {
    if (!heading.name.empty()) fault.columns.push_back(heading.name);
  }
  if (fault.columns.empty()) {
    fault.hint = fmt::format(
        "no header fits the numbers that start in row {}: ask for the column by its position, from 1", layout.firstRow);
  }
  return fault;
}

const Layout& Chooser::likeliest() const {
  return *std::ranges::max_element(layouts_, {},
                                   [](const Layout& layout) { return std::pair(layout.support, !layout.fault); });
}

}  // namespace camc::tables
