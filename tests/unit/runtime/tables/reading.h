// Reads a column from text, and describes the outcome in one string, so that a failed test shows all of it.
#pragma once

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <set>
#include <string>

#include "runtime/tables/table.h"

using camc::tables::ColumnKey;
using doctest::Contains;

inline camc::tables::TableOptions optionsWith(const std::string& decimal = "", const std::string& encoding = "") {
  return {decimal, encoding, [](std::string_view unit) {
            static const std::set<std::string_view> units{"s",  "h",      "min",   "t",   "m",   "mm",  "N",   "kN",
                                                          "mN", "MN",     "%",     "MPa", "N/A", "K*N", "mPa", "N*m",
                                                          "µm", "N/mm^2", "N/mm²", "с",   "Н",   "кН"};
            return units.contains(unit);
          }};
}

inline std::variant<camc::tables::Column, camc::tables::TableFault> columnOf(std::string_view text,
                                                                             const ColumnKey& key,
                                                                             const std::string& decimal = "",
                                                                             const std::string& encoding = "") {
  return camc::tables::Table({text}, optionsWith(decimal, encoding)).column(key);
}

// "[1, 2.5] kN", or "refused: the message (the hint)".
inline doctest::String read(std::string_view text, const ColumnKey& key, const std::string& decimal = "",
                            const std::string& encoding = "") {
  const auto outcome = columnOf(text, key, decimal, encoding);
  if (const auto* fault = std::get_if<camc::tables::TableFault>(&outcome)) {
    return fmt::format("refused: {} ({})", fault->message, fault->hint).c_str();
  }
  const auto& column = std::get<camc::tables::Column>(outcome);
  return fmt::format("[{}]{}{}", fmt::join(*column.values, ", "), column.unit.empty() ? "" : " ", column.unit).c_str();
}
