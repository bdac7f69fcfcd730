#include "runtime/tables/column_finder.h"

#include <fmt/format.h>

#include <algorithm>

namespace camc::tables {
namespace {

std::string_view cellOf(const FoundColumn& found, const Row& row) {
  return found.index < row.cells.size() ? row.cells[found.index] : "";
}

FoundColumn columnAt(const Layout& layout, std::size_t index) {
  FoundColumn found{&layout, index};
  if (!layout.headings.empty()) {
    found.name = layout.headings[index].name;
    found.unit = layout.headings[index].unit;
  }
  if (found.unit.empty() && !layout.units.empty()) found.unit = layout.units[index];
  return found;
}

// The columns that fit a name best.
std::vector<FoundColumn> columnsNamed(const Layout& layout, const Heading& asked) {
  std::vector<FoundColumn> candidates;
  Match best = Match::ByStem;
  for (std::size_t i = 0; i < layout.headings.size(); ++i) {
    Heading heading = layout.headings[i];
    heading.unit = columnAt(layout, i).unit;
    const Match match = matchOf(heading, asked);
    if (match < best) candidates.clear();
    if (match > best) continue;
    best = match;
    candidates.push_back(columnAt(layout, i));
    // Asking for "Force" and not "Force (kgs)" shows that the user takes the suffix for a unit.
    if (match == Match::ByStem && heading.unit.empty()) candidates.back().unit = heading.suffix;
  }
  return candidates;
}

TableFault severalNamed(const std::string& name, const std::vector<FoundColumn>& candidates) {
  const auto describe = [&](const FoundColumn& found) {
    return fmt::format("{} ({})", found.index + 1, quotation(found.layout->headings[found.index].text));
  };
  return {fmt::format("columns {} and {} in row {} both fit the name {}", describe(candidates[0]),
                      describe(candidates[1]), candidates[0].layout->headerRow, quotation(name)),
          fmt::format("ask for one by its position, such as {}", candidates[0].index + 1)};
}

// A header of nothing but units, such as "s;kN", has no names to go by. Single letters are names.
bool headerIsUnits(const Layout& layout, const IsUnit& isUnit) {
  const auto known = [&](const Heading& heading) { return !heading.text.empty() && isUnit(heading.text); };
  const auto spelt = [](const Heading& heading) { return heading.text.size() > 1; };
  return layout.units.empty() && std::ranges::all_of(layout.headings, known) &&
         std::ranges::any_of(layout.headings, spelt);
}

// In a file without a header, a first data row such as "left,NaN" has no number, and so is mistaken for a header.
std::optional<TableFault> dataTakenForHeading(const FoundColumn& found) {
  if (!found.unit.empty() || found.name.empty()) return std::nullopt;
  const CellKind kind = kindOf(found.name);
  if (kind != CellKind::Missing && kind != CellKind::NumberLike) return std::nullopt;
  return TableFault{fmt::format("row {} has {} in column {}, which is not a number", found.layout->headerRow,
                                quotation(found.name), found.index + 1),
                    "correct the row; if it is the header, ask for the column by its name"};
}

// Drops the choices that `unfit` names, unless that is all of them.
template <typename Unfit>
void narrow(std::vector<FoundColumn>& candidates, Unfit unfit) {
  if (!std::ranges::all_of(candidates, unfit)) std::erase_if(candidates, unfit);
}

std::optional<TableFault> disagreement(const FoundColumn& one, const FoundColumn& other) {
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

std::optional<TableFault> clashOfUnits(const FoundColumn& found, const IsUnit& isUnit) {
  if (found.layout->units.empty()) return std::nullopt;
  const std::string& below = found.layout->units[found.index];
  if (below.empty() || below == found.unit || !isUnit(below)) return std::nullopt;
  return TableFault{
      fmt::format("the header in row {} gives {} the unit {}, but the row of units says {}", found.layout->headerRow,
                  quotation(found.name), quotation(found.unit), quotation(below)),
      "remove the wrong one"};
}

}  // namespace

ColumnFinder::ColumnFinder(std::string head, Mark mark, IsUnit isUnit)
    : head_(std::move(head)), mark_(mark), isUnit_(std::move(isUnit)), layouts_(bestLayouts(head_, isUnit_)) {}

std::variant<FoundColumn, TableFault> ColumnFinder::find(const ColumnKey& key) {
  if (layouts_.empty()) {
    return TableFault{"no row of numbers was found",
                      "a table needs cells that hold only a number, divided by commas, semicolons, tabs or spaces"};
  }
  const auto* name = std::get_if<std::string>(&key);
  return name != nullptr ? byName(*name) : byPosition(std::get<std::size_t>(key));
}

ColumnFinder::Outcome ColumnFinder::byName(const std::string& name) {
  const Heading asked = headingOf(name, isUnit_);
  std::vector<FoundColumn> candidates;
  for (const Layout& layout : layouts_) {
    const std::vector<FoundColumn> named = columnsNamed(layout, asked);
    if (named.size() > 1) return severalNamed(name, named);
    candidates.insert(candidates.end(), named.begin(), named.end());
  }
  if (!candidates.empty()) return agreed(candidates);

  std::optional<TableFault> misfit;
  for (const Layout& layout : layouts_) {
    auto under = layoutUnder(asked, head_, layout.delimiter, isUnit_);
    if (!under) continue;
    if (under->fault) misfit = under->fault;
    const std::vector<FoundColumn> named = columnsNamed(keep(std::move(*under)), asked);
    if (named.size() > 1) return severalNamed(name, named);
    candidates.insert(candidates.end(), named.begin(), named.end());
  }
  if (!candidates.empty()) return agreed(candidates);
  return misfit ? *misfit : noSuchName(name);
}

// Columns under one header share a layout, and so a pass over the file.
const Layout& ColumnFinder::keep(Layout layout) {
  for (const Layout& kept : foundByName_) {
    if (kept.delimiter == layout.delimiter && kept.headerRow == layout.headerRow) return kept;
  }
  return foundByName_.emplace_back(std::move(layout));
}

ColumnFinder::Outcome ColumnFinder::byPosition(std::size_t position) const {
  if (position == 0) return TableFault{"there is no column 0", "columns count from 1"};
  const Layout& best = likeliest();
  if (best.fault) return *best.fault;
  std::vector<FoundColumn> candidates;
  for (const Layout& layout : layouts_) {
    const bool ruledOut = best.evidence == Evidence::Strong && layout.evidence != Evidence::Strong;
    if (position > layout.width || layout.fault || ruledOut) continue;
    candidates.push_back(columnAt(layout, position - 1));
    if (headerIsUnits(layout, isUnit_)) candidates.back().unit = candidates.back().name;
  }
  if (candidates.empty())
    return TableFault{fmt::format("there is no column {}: the table has only {}", position, best.width)};
  Outcome outcome = agreed(candidates);
  if (const auto* found = std::get_if<FoundColumn>(&outcome)) {
    if (auto fault = dataTakenForHeading(*found)) return *fault;
  }
  return outcome;
}

ColumnFinder::Outcome ColumnFinder::agreed(std::vector<FoundColumn> candidates) const {
  const Evidence most = std::ranges::max(candidates, {}, [](const FoundColumn& found) {
                          return found.layout->evidence;
                        }).layout->evidence;
  // A header of two words supports two columns only weakly: it may as well name one column of numbers like "1 600".
  narrow(candidates, [&](const FoundColumn& found) {
    return found.layout->evidence < most && (most == Evidence::Strong || found.layout->delimiter != oneColumn);
  });
  narrow(candidates, [&](const FoundColumn& found) {
    return std::ranges::none_of(found.layout->samples,
                                [&](const Row& row) { return readNumber(cellOf(found, row), mark_).has_value(); });
  });
  narrow(candidates, [&](const FoundColumn& found) { return mark_ == Mark::Comma && found.layout->delimiter == ','; });
  for (const FoundColumn& other : candidates) {
    if (auto fault = disagreement(candidates.front(), other)) return *fault;
  }
  if (auto fault = clashOfUnits(candidates.front(), isUnit_)) return *fault;
  return candidates.front();
}

TableFault ColumnFinder::noSuchName(const std::string& name) const {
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

const Layout& ColumnFinder::likeliest() const {
  return *std::ranges::max_element(layouts_, {},
                                   [](const Layout& layout) { return std::pair(layout.evidence, !layout.fault); });
}

}  // namespace camc::tables
