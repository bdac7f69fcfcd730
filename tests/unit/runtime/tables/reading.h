// Reads a column from text, and describes the outcome in one string, so that a failed test shows all of it.
#pragma once

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cmath>
#include <set>
#include <string>

#include "runtime/tables/table.h"

using camc::tables::ColumnKey;
using doctest::Contains;

inline camc::tables::TableOptions optionsWith(const std::string& decimal = "", const std::string& encoding = "") {
  return {decimal, encoding, [](std::string_view unit) {
            static const std::set<std::string_view> units{
                "s", "h",   "min", "t",     "m",    "mm",    "N",     "kN",     "mN",    "MN",
                "%", "MPa", "N/A", "K*N",   "mPa",  "N*m",   "µm",    "N/mm^2", "N/mm²", "V",
                "g", "lb",  "kip", "in*lb", "µm/m", "1/min", "deg*K", "с",      "Н",     "кН"};
            return units.contains(unit);
          }};
}

inline std::variant<camc::tables::Column, camc::tables::TableFault> columnOf(std::string_view text,
                                                                             const ColumnKey& key,
                                                                             const std::string& decimal = "",
                                                                             const std::string& encoding = "") {
  return camc::tables::Table({text}, optionsWith(decimal, encoding)).column(key);
}

inline std::string described(const camc::tables::TableFault& fault) {
  return fmt::format("refused: {} ({})", fault.message, fault.hint);
}

// " kN"; " s from sec" if it was translated; " maybe kN" if it is only suggested.
inline std::string described(const camc::tables::FileUnit& unit) {
  if (unit.written.empty()) return "";
  return fmt::format(" {}{}{}", unit.basis == camc::tables::FileUnit::Basis::Suggestion ? "maybe " : "", unit.spelling,
                     unit.written == unit.spelling ? "" : " from " + unit.written);
}

// "[1, 2.5] kN", "<left|right>" or "refused: the message (the hint)", and then any warnings.
inline doctest::String described(const std::variant<camc::tables::Column, camc::tables::TableFault>& outcome) {
  if (const auto* fault = std::get_if<camc::tables::TableFault>(&outcome)) return described(*fault).c_str();
  const auto& column = std::get<camc::tables::Column>(outcome);
  std::string text = column.words ? fmt::format("<{}>", fmt::join(*column.words, "|"))
                                  : fmt::format("[{}]{}", fmt::join(*column.values, ", "), described(column.unit));
  for (const auto& warning : column.warnings) text += "; warning: " + warning.message;
  return text.c_str();
}

inline doctest::String read(std::string_view text, const ColumnKey& key, const std::string& decimal = "",
                            const std::string& encoding = "") {
  return described(columnOf(text, key, decimal, encoding));
}

inline doctest::String readAny(std::string_view text, const ColumnKey& key,
                               const camc::tables::TableOptions& options = optionsWith()) {
  return described(camc::tables::Table({text}, options).column(key, camc::tables::Accept::NumbersOrWords));
}

// Each field as "heading unit: text=number|text|…", after the records' rows.
inline doctest::String readRecords(std::string_view text, const std::vector<std::string>& names) {
  const auto outcome = camc::tables::Table({text}, optionsWith()).records(names);
  if (const auto* fault = std::get_if<camc::tables::TableFault>(&outcome)) return described(*fault).c_str();
  const auto& records = std::get<camc::tables::Records>(outcome);
  std::string all = fmt::format("rows {}", fmt::join(records.rows, " "));
  for (const auto& field : records.fields) {
    all += field ? fmt::format("; {}{}: ", field->heading, described(field->unit)) : "; none";
    for (std::size_t i = 0; field && i < field->texts.size(); ++i) {
      all += (i > 0 ? "|" : "") + field->texts[i];
      if (!std::isnan(field->numbers[i])) all += fmt::format("={}", field->numbers[i]);
    }
    if (field && field->faultOfNumbers) all += " " + described(*field->faultOfNumbers);
  }
  return all.c_str();
}

// "x [1, 2] mm, y [3, 4], values [5, 6] [7, 8] kN"
inline doctest::String readGrid(std::string_view text) {
  const auto outcome = camc::tables::Table({text}, optionsWith()).grid();
  if (const auto* fault = std::get_if<camc::tables::TableFault>(&outcome)) return described(*fault).c_str();
  const auto& grid = std::get<camc::tables::Grid>(outcome);
  std::string all = fmt::format("x [{}]{}, y [{}]{}, values", fmt::join(grid.xs, ", "), described(grid.xUnit),
                                fmt::join(grid.ys, ", "), described(grid.yUnit));
  for (const auto& row : grid.values) all += fmt::format(" [{}]", fmt::join(row, ", "));
  return (all + described(grid.valueUnit)).c_str();
}
