#include "runtime/tables/records.h"

#include <fmt/core.h>

#include <limits>

#include "runtime/tables/cell_table.h"

namespace camc::tables {
namespace {

bool hasUnit(std::string_view cell, const std::string& unit) {
  const auto quantity = unit.empty() ? std::nullopt : quantityIn(cell);
  return quantity && quantity->unit == unit;
}

std::variant<Field, TableFault> fieldOf(const CellTable& cells, std::size_t column, const FoundColumn& found,
                                        Mark mark) {
  Field field{.heading = found.name, .unit = found.unit};
  field.texts.reserve(cells.size());
  std::vector<bool> numeric(cells.size());
  for (std::size_t row = 0; row < cells.size(); ++row) {
    if (auto fault = cells.faultOfFormula(row, column)) return std::move(*fault);
    const std::string& cell = field.texts.emplace_back(cells.textAt(row, column));
    numeric[row] = found.cellUnit.empty() ? readNumber(cell, Mark::Unknown).has_value() : hasUnit(cell, found.cellUnit);
  }
  auto numbers = cells.numbers(column, numeric, mark);
  field.faultOfNumbers = found.faultOfUnit;
  if (auto* fault = std::get_if<TableFault>(&numbers)) field.faultOfNumbers = std::move(*fault);
  if (field.faultOfNumbers) {
    field.numbers.assign(cells.size(), std::numeric_limits<double>::quiet_NaN());
  } else {
    field.numbers = std::get<0>(std::move(numbers));
  }
  return field;
}

}  // namespace

std::string Records::placeOf(std::size_t record, const Field& field) const {
  return fmt::format("{}row {}, column {}", sheet.empty() ? "" : fmt::format("sheet {}, ", quotation(sheet)),
                     rows[record], quotation(field.heading));
}

std::optional<std::variant<Column, TableFault>> readWords(const Text& text, const FoundColumn& found, Gaps gaps) {
  const auto hasNumber = [&](const Row& row) { return kindOf(row.cell(found.index)) == CellKind::Number; };
  if (std::ranges::any_of(found.layout->samples, hasNumber)) return std::nullopt;
  const auto outcome = CellTable::read(text, *found.layout, {found.index});
  if (const auto* fault = std::get_if<TableFault>(&outcome)) return *fault;
  const auto& cells = std::get<CellTable>(outcome);

  auto words = std::make_shared<std::vector<std::string>>();
  bool hasWord = false;
  for (std::size_t row = 0; row < cells.size(); ++row) {
    if (auto fault = cells.faultOfFormula(row, 0)) return std::move(*fault);
    std::string cell = cells.textAt(row, 0);
    const CellKind kind = kindOf(cell);
    if (kind == CellKind::Number) return std::nullopt;
    hasWord = hasWord || kind == CellKind::Text || (kind == CellKind::NumberLike && !hasUnit(cell, found.cellUnit));
    // An empty cell is kept, so that the words stay in step with the other columns.
    if (gaps != Gaps::Skip || !(cell.empty() || marksGap(cell))) words->push_back(std::move(cell));
  }
  if (!hasWord) return std::nullopt;
  return Column{.name = found.name, .words = std::move(words), .warnings = cells.warnings()};
}

std::variant<Records, TableFault> readRecords(const Text& text, const FoundRecords& found, Mark mark) {
  std::vector<std::size_t> indices;
  for (const auto& column : found.columns) {
    if (column) indices.push_back(column->index);
  }
  const auto outcome = CellTable::read(text, *found.layout, std::move(indices));
  if (const auto* fault = std::get_if<TableFault>(&outcome)) return *fault;
  const auto& cells = std::get<CellTable>(outcome);
  if (cells.size() == 0) return TableFault{fmt::format("no row follows the header in row {}", found.layout->headerRow)};

  Records records{.headings = found.layout->names(), .rows = cells.rowNumbers(), .warnings = cells.warnings()};
  records.fields.resize(found.columns.size());
  for (std::size_t i = 0, kept = 0; i < found.columns.size(); ++i) {
    const std::optional<FoundColumn>& column = found.columns[i];
    if (!column) continue;
    auto field = fieldOf(cells, kept++, *column, mark);
    if (auto* fault = std::get_if<TableFault>(&field)) return std::move(*fault);
    records.fields[i] = std::get<Field>(std::move(field));
  }
  return records;
}

}  // namespace camc::tables
