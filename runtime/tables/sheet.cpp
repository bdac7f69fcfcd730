#include "runtime/tables/sheet.h"

#include <algorithm>

#include "runtime/tables/grid.h"
#include "runtime/tables/records.h"
#include "runtime/tables/unit_words.h"

namespace camc::tables {
namespace {

// Looks for a table of plain numbers first, since a title can pass for a row of quantities or words. If nothing is
// found, the first fault that concerns an actual table is the most telling. A heading that was found but refused as
// ambiguous is not sought again among words, where the ambiguity would not show.
template <typename Find>
auto firstFound(std::span<const Content> contents, Find find) {
  auto outcome = find(contents[0]);
  for (const Content content : contents.subspan(1)) {
    const auto* fault = std::get_if<TableFault>(&outcome);
    if (fault == nullptr) break;
    if (content == Content::Words && fault->cause == TableFault::Cause::Other) break;
    auto next = find(content);
    if (next.index() == 0 || fault->cause == TableFault::Cause::NoTable) outcome = std::move(next);
  }
  return outcome;
}

bool isWordsBetweenBlanks(const FoundColumn& found) {
  const Layout& layout = *found.layout;
  return splitsAtBlanks(layout.delimiter) && layout.headings.empty() &&
         std::ranges::none_of(layout.samples,
                              [&](const Row& row) { return kindOf(row.cell(found.index)) == CellKind::Number; });
}

constexpr std::array allContents{Content::Numbers, Content::Quantities, Content::Words};

}  // namespace

Sheet::Sheet(Text text, const TableOptions& options)
    : text_(std::move(text)),
      options_(options),
      mark_(options.decimal.empty() ? Mark::Unknown : static_cast<Mark>(options.decimal[0])) {}

ColumnFinder& Sheet::finderOf(Content content) {
  return finders_.try_emplace(content, text_, content, mark_, options_.isUnit).first->second;
}

std::variant<FoundColumn, TableFault> Sheet::find(const ColumnKey& key) {
  // Without numbers, only its name tells a header from the rows below it.
  const bool words = std::holds_alternative<std::string>(key);
  auto outcome = firstFound(std::span(allContents).first(words ? 3 : 2),
                            [&](Content content) { return finderOf(content).find(key); });
  if (auto* fault = std::get_if<TableFault>(&outcome)) blameFormulas(*fault);
  // "0 s;12 kN" has a plain number only if it is split at blanks, which leaves "s;12" as its second cell.
  if (const auto* found = std::get_if<FoundColumn>(&outcome); found != nullptr && isWordsBetweenBlanks(*found)) {
    auto other = finderOf(Content::Quantities).find(key);
    if (other.index() == 0) return other;
  }
  return outcome;
}

std::variant<FoundRecords, TableFault> Sheet::findRecords(std::span<const std::string> names) {
  return firstFound(allContents, [&](Content content) { return finderOf(content).findRecords(names); });
}

std::variant<Column, TableFault> Sheet::read(const FoundColumn& found, Accept accept,
                                             std::span<const ColumnKey> expected) {
  const Place place(found.layout, found.index);
  if (!scanned_.contains(place)) scan(found, expected);
  const Scanned& scanned = scanned_.at(place);
  if (const auto* fault = std::get_if<TableFault>(&scanned)) {
    // Without a header to confirm it, splitting words at blanks is a guess.
    auto words = accept == Accept::NumbersOrWords && !isWordsBetweenBlanks(found)
                     ? readWords(text_, found, options_.gaps)
                     : std::nullopt;
    return words ? std::move(*words) : *fault;
  }
  if (found.faultOfUnit) return *found.faultOfUnit;
  Column column = std::get<Column>(scanned);
  column.name = found.name;
  column.unit = found.unit;
  if (text_.isFromWorkbook()) trustSuggestion(column.unit, options_.isUnit);
  if (const auto& warning = found.layout->warning) column.warnings.insert(column.warnings.begin(), *warning);
  return column;
}

std::variant<Records, TableFault> Sheet::read(const FoundRecords& found) const {
  return readRecords(text_, found, mark_);
}

std::variant<Grid, TableFault> Sheet::grid() {
  if (grid_) return *grid_;
  auto& outcome = grid_.emplace(readGrid(text_, finderOf(Content::Quantities).layouts(), mark_, options_.isUnit));
  if (auto* fault = std::get_if<TableFault>(&outcome)) blameFormulas(*fault);
  return outcome;
}

// A sheet whose numbers are all formulas without values seems to have no table.
void Sheet::blameFormulas(TableFault& fault) const {
  if (fault.cause != TableFault::Cause::NoTable || !text_.isFromWorkbook()) return;
  const std::size_t formula = std::string_view(text_.begin(), text_.end()).find(uncalculatedCell);
  if (formula == std::string_view::npos) return;
  fault = uncalculatedFormula(text_.begin() + formula, "a cell").numbered(text_);
  fault.cause = TableFault::Cause::NoTable;
}

void Sheet::scan(const FoundColumn& found, std::span<const ColumnKey> expected) {
  std::vector<WantedColumn> columns{{found.index, found.cellUnit}};
  for (const ColumnKey& key : expected) {
    const auto outcome = find(key);
    const auto* other = std::get_if<FoundColumn>(&outcome);
    if (other == nullptr || other->layout != found.layout || scanned_.contains({other->layout, other->index})) continue;
    if (std::ranges::count(columns, other->index, &WantedColumn::index) == 0) {
      columns.push_back({other->index, other->cellUnit});
    }
  }
  std::vector<Scanned> results = scanColumns(text_, *found.layout, columns, mark_, options_.gaps);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    scanned_.emplace(Place(found.layout, columns[i].index), std::move(results[i]));
  }
}

}  // namespace camc::tables
