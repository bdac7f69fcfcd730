#include "runtime/tables/cell_table.h"

#include <fmt/core.h>

#include <limits>

#include "runtime/tables/ending.h"

namespace camc::tables {

CellTable::CellTable(const Text& text, const Layout& layout, std::vector<std::size_t> indices)
    : text_(&text), layout_(&layout), indices_(std::move(indices)), columns_(indices_.size()) {}

std::variant<CellTable, TableFault> CellTable::read(const Text& text, const Layout& layout,
                                                    std::vector<std::size_t> indices) {
  CellTable table(text, layout, std::move(indices));
  if (const auto fault = table.readRows()) return fault->numbered(text);
  const auto ending = std::span(table.starts_).last(std::min(table.size(), rowsInEnding));
  for (const std::size_t index : table.indices_) {
    if (const auto fault = faultOfEnding(text, layout, ending, index, {})) return fault->numbered(text);
  }
  return table;
}

std::optional<RowFault> CellTable::readRows() {
  Body body(*text_, *layout_);
  std::optional<RowFault> remark;
  std::size_t number = layout_->firstRow;
  bool apart = false;
  for (const char* at = body.start(); at != text_->end();) {
    const char* next = body.split(at);
    BodyRow row = next != nullptr ? BodyRow{BodyRow::Kind::Data, next} : body.classify();
    // Here a row without numbers may be an item. It is a remark if it is one cell of text, and either follows a blank
    // row or is shorter than the rows of a table that has numbers.
    const bool alone = layout_->width > 1 && body.hasOnlyFirstCell();
    const bool mayBeItem = layout_->mayBeShort && (!alone || layout_->samples.empty());
    if (row.kind == BodyRow::Kind::Remark && mayBeItem) row.kind = BodyRow::Kind::Data;
    if (row.kind == BodyRow::Kind::Data && alone && apart && kindOf(text_->decode(body.cell(0))) == CellKind::Text) {
      row.kind = BodyRow::Kind::Remark;
    }
    apart = row.kind != BodyRow::Kind::Data;
    if (row.kind == BodyRow::Kind::Remark && !remark) {
      remark = {at, fmt::format("has the text {} inside the table", quotation(text_->decode(body.text()))), mendRow};
    } else if (row.kind == BodyRow::Kind::Data) {
      if (remark || row.fault) return remark ? remark : row.fault;
      if (!body.cell(layout_->width).empty()) {
        return RowFault{at, fmt::format("has more cells than the {} of the header", layout_->width), mendRow};
      }
      if (row.warning && warnings_.empty()) warnings_.push_back(row.warning->numbered(*text_));
      starts_.push_back(at);
      rowNumbers_.push_back(number);
      for (std::size_t i = 0; i < indices_.size(); ++i) columns_[i].push_back(body.cell(indices_[i]));
    }
    for (; at < row.next; at = nextLine(at, text_->end())) ++number;
  }
  return std::nullopt;
}

std::string CellTable::textAt(std::size_t row, std::size_t column) const { return text_->shown(columns_[column][row]); }

std::variant<std::vector<double>, TableFault> CellTable::numbers(std::size_t column, const std::vector<bool>& wanted,
                                                                 Mark mark) const {
  const auto readWith = [&](Mark decimal) {
    ColumnReader reader(*text_, *layout_, {indices_[column]}, decimal, Gaps::Refuse);
    for (std::size_t row = 0; row < size(); ++row) {
      if (!wanted[row]) continue;
      const std::string_view cell = columns_[column][row];
      const auto quantity = quantityIn(text_->decode(cell));
      reader.take(quantity ? quantity->numberWithin(cell) : cell, starts_[row]);
    }
    return reader;
  };
  ColumnReader reader = readWith(mark);
  if (const auto settled = reader.settleMark()) reader = readWith(*settled);
  if (const auto& fault = reader.fault()) return fault->numbered(*text_);
  std::vector<double> values(size(), std::numeric_limits<double>::quiet_NaN());
  for (std::size_t row = 0, taken = 0; row < size() && taken < reader.values().size(); ++row) {
    if (wanted[row]) values[row] = reader.values()[taken++];
  }
  return values;
}

TableFault CellTable::faultAt(std::size_t row, std::size_t column, std::string_view why, std::string hint) const {
  const std::string cell = textAt(row, column);
  return {fmt::format("row {} has {} in {}{}", rowNumbers_[row], cell.empty() ? "nothing" : quotation(cell),
                      layout_->describe(indices_[column]), why),
          std::move(hint)};
}

std::optional<TableFault> CellTable::faultOfFormula(std::size_t row, std::size_t column) const {
  const std::string_view cell = columns_[column][row];
  if (cell == uncalculatedCell)
    return uncalculatedFormula(starts_[row], layout_->describe(indices_[column])).numbered(*text_);
  if (!cell.starts_with('#') || !(isOverflow(cell) || isFormulaError(text_->decode(cell)))) return std::nullopt;
  return faultAt(row, column, ", where a spreadsheet could not show a value", mendRow);
}

}  // namespace camc::tables
