#include "runtime/tables/column_finder.h"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/tables/header_rows.h"
#include "runtime/tables/unit_words.h"

namespace camc::tables {
namespace {

std::string_view cellOf(const FoundColumn& found, const Row& row) { return row.cell(found.index); }

FoundColumn columnAt(const Layout& layout, std::size_t index) {
  FoundColumn found{&layout, index};
  if (!layout.headings.empty()) {
    found.name = layout.headings[index].name;
    found.unit.written = layout.headings[index].unit;
  }
  if (found.unit.written.empty() && !layout.units.empty()) found.unit.written = layout.units[index];
  return found;
}

TableFault noTable() {
  return {.message = "no row of numbers was found",
          .hint = "a table needs cells that hold only a number, divided by commas, semicolons, tabs or spaces",
          .cause = TableFault::Cause::NoTable};
}

// The unit after the column's first number, if it has one.
std::string unitInCells(const FoundColumn& found, const IsUnit& isUnit) {
  for (const Row& row : found.layout->samples) {
    if (kindOf(cellOf(found, row)) == CellKind::Number) break;
    const auto quantity = quantityIn(cellOf(found, row));
    if (quantity) return namesUnit(quantity->unit, isUnit) ? quantity->unit : "";
  }
  return "";
}

// The columns whose headings `matchFor` rates best.
template <typename MatchFor>
std::vector<FoundColumn> bestColumns(const Layout& layout, MatchFor matchFor) {
  std::vector<FoundColumn> candidates;
  Match best = Match::ByStem;
  for (std::size_t i = 0; i < layout.headings.size(); ++i) {
    Heading heading = layout.headings[i];
    heading.unit = columnAt(layout, i).unit.written;
    const Match match = matchFor(heading);
    if (match < best) candidates.clear();
    if (match > best) continue;
    best = match;
    candidates.push_back(columnAt(layout, i));
    // Asking for "Force" and not "Force (kgs)" shows that the user takes the suffix for a unit.
    if (match == Match::ByStem && heading.unit.empty()) candidates.back().unit.written = heading.suffix;
  }
  return candidates;
}

std::vector<FoundColumn> columnsNamed(const Layout& layout, const Heading& asked) {
  return bestColumns(layout, [&](const Heading& heading) { return matchOf(heading, asked); });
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
  if (!found.unit.written.empty() || found.name.empty()) return std::nullopt;
  const CellKind kind = kindOf(found.name);
  if (kind != CellKind::Missing && kind != CellKind::NumberLike) return std::nullopt;
  return TableFault{fmt::format("row {} has {} in column {}, which is not a number", found.layout->headerRow,
                                quotation(found.name), found.index + 1),
                    "correct the row; if it is the header, ask for the column by its name"};
}

// Drops the candidates that `unfit` names, unless that is all of them.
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
  if (below.empty() || !isUnit(below) || below == statedUnit(found.unit.written, isUnit).spelling) return std::nullopt;
  return TableFault{
      fmt::format("the header in row {} gives {} the unit {}, but the row of units says {}", found.layout->headerRow,
                  quotation(found.name), quotation(found.unit.written), quotation(below)),
      "remove the wrong one"};
}

}  // namespace

ColumnFinder::ColumnFinder(const Text& text, Content content, Mark mark, const IsUnit& isUnit)
    : head_(text.head()),
      mark_(mark),
      isUnit_(isUnit),
      search_{head_, text.isFromWorkbook() ? std::optional('\t') : std::nullopt, content, isUnit},
      layouts_(bestLayouts(search_)) {}

std::variant<FoundColumn, TableFault> ColumnFinder::find(const ColumnKey& key) {
  const auto* name = std::get_if<std::string>(&key);
  if (name == nullptr && layouts_.empty()) return noTable();
  Outcome outcome = name != nullptr ? byName(*name) : byPosition(std::get<std::size_t>(key));
  if (auto* found = std::get_if<FoundColumn>(&outcome)) settleUnit(*found);
  return outcome;
}

// The header is the row that has the most of the names.
std::variant<FoundRecords, TableFault> ColumnFinder::findRecords(std::span<const std::string> names) {
  const auto isWanted = [&](const Heading& heading) {
    return std::ranges::any_of(names,
                               [&](const std::string& name) { return matchOfField(heading, name) < Match::None; });
  };
  const auto merit = [&](const Layout* layout) {
    return std::pair(std::ranges::count_if(layout->headings, isWanted), layout->evidence);
  };
  std::vector<const Layout*> candidates;
  for (const Layout& layout : layouts_) {
    if (merit(&layout).first > 0) candidates.push_back(&layout);
  }
  if (candidates.empty()) candidates = layoutsUnder(isWanted);
  if (candidates.empty()) {
    TableFault fault = noSuchName(names.empty() ? "" : names[0]);
    if (names.size() > 1 && !fault.columns.empty()) {
      fault.message = fmt::format("no column is called `{}`", fmt::join(names, "` or `"));
    }
    return fault;
  }
  const Layout& layout = *std::ranges::max(candidates, {}, merit);
  if (layout.fault) return *layout.fault;

  FoundRecords found{&layout, std::vector<std::optional<FoundColumn>>(names.size())};
  for (std::size_t i = 0; i < names.size(); ++i) {
    auto named = bestColumns(layout, [&](const Heading& heading) { return matchOfField(heading, names[i]); });
    if (named.size() > 1) {
      return TableFault{severalNamed(names[i], named).message, "rename one of them"};
    }
    if (named.empty()) continue;
    named[0].faultOfUnit = clashOfUnits(named[0], isUnit_);
    settleUnit(named[0]);
    trustSuggestion(named[0].unit, isUnit_);
    found.columns[i] = std::move(named[0]);
  }
  return found;
}

// The header's unit comes first, then one that follows the numbers, and last a suggestion from nearby.
void ColumnFinder::settleUnit(FoundColumn& found) const {
  const Layout& layout = *found.layout;
  found.unit = statedUnit(found.unit.written, isUnit_);
  found.cellUnit = unitInCells(found, isUnit_);
  if (!found.cellUnit.empty()) {
    FileUnit inCells = statedUnit(found.cellUnit, isUnit_);
    if (namesUnit(found.unit.written, isUnit_) && found.unit.spelling != inCells.spelling) {
      found.faultOfUnit = {
          fmt::format("the header in row {} gives {} the unit {}, but its numbers are followed by {}", layout.headerRow,
                      quotation(found.name), quotation(found.unit.written), quotation(found.cellUnit)),
          "remove the wrong one"};
    }
    found.unit = std::move(inCells);
  } else if (found.unit.written.empty()) {
    const std::string suffix = layout.headings.empty() ? "" : layout.headings[found.index].suffix;
    found.unit =
        statedUnit(translateUnit(suffix, isUnit_) ? suffix : unitNearby(layout, found.index, isUnit_), isUnit_);
    if (!found.unit.written.empty()) found.unit.basis = FileUnit::Basis::Suggestion;
  }
}

std::vector<const Layout*> ColumnFinder::layoutsUnder(const IsHeading& isWanted) {
  std::vector<const Layout*> found;
  if (search_.content == Content::Words) {
    if (auto layout = layoutOfWords(isWanted, search_)) found.push_back(&keep(std::move(*layout)));
  }
  for (const Layout& layout : layouts_) {
    if (auto under = layoutUnder(isWanted, search_, layout.delimiter)) found.push_back(&keep(std::move(*under)));
  }
  return found;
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

  // A title such as "Force (left side)" is no header for the name "Force", so here the stem is not enough.
  const auto isWanted = [&](const Heading& heading) {
    const Match match = matchOf(heading, asked);
    return match < Match::ByStem || (match == Match::ByStem && translateUnit(heading.suffix, isUnit_));
  };
  std::optional<TableFault> misfit;
  for (const Layout* layout : layoutsUnder(isWanted)) {
    if (layout->fault) misfit = layout->fault;
    const std::vector<FoundColumn> named = columnsNamed(*layout, asked);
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
    if (headerIsUnits(layout, isUnit_)) candidates.back().unit.written = candidates.back().name;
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
  if (layouts_.empty()) return noTable();
  const Layout& layout = likeliest();
  TableFault fault = layout.fault.value_or(TableFault{fmt::format("no column is called {}", quotation(name))});
  fault.cause = TableFault::Cause::NoSuchColumn;
  if (layout.fault) return fault;
  fault.columns = namesAboveUnits(layout, isUnit_);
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
