#include "runtime/tables/header_rows.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "runtime/tables/number.h"
#include "runtime/tables/unit_words.h"

namespace camc::tables {
namespace {

// Folded, with spaces for underscores, and without a closing colon.
std::string plainLabel(std::string_view cell) {
  std::string label = folded(cell);
  std::ranges::replace(label, '_', ' ');
  if (label.ends_with(':')) label.pop_back();
  return label;
}

bool namesValueUnits(std::string_view label) {
  static constexpr auto labels = std::to_array<std::string_view>(
      {"unit", "units", "y unit", "y units", "y unit label", "vertical unit", "vertical units", "vunit", "einheit"});
  return std::ranges::count(labels, plainLabel(label)) > 0;
}

bool namesTimeUnit(std::string_view label) {
  static constexpr auto labels = std::to_array<std::string_view>(
      {"x unit", "x units", "x unit label", "horizontal unit", "horizontal units", "hunit"});
  return std::ranges::count(labels, plainLabel(label)) > 0;
}

bool isDash(std::string_view cell) {
  static constexpr auto dashes = std::to_array<std::string_view>({"-", "--", "---", "–", "—", "[-]", "(-)"});
  return std::ranges::count(dashes, cell) > 0;
}

std::string unitAt(const Row& row, std::size_t column, const IsUnit& isUnit) {
  const bool hasText = column < row.cells.size() && row.kinds[column] != CellKind::Number;
  return hasText ? unitInCell(row.cells[column], isUnit) : "";
}

std::string unitInSettings(const Layout& layout, std::size_t column, const IsUnit& isUnit) {
  // Settings beside the samples have their value in the next cell. Those above have a value over each column.
  const bool beside = layout.sideColumns > 0;
  const bool isTime = column == layout.sideColumns;
  for (const Row& row : layout.head) {
    if (row.number >= layout.firstRow && !beside) break;
    if (isTime ? namesTimeUnit(row.cells[0]) : namesValueUnits(row.cells[0])) {
      return unitAt(row, isTime || beside ? 1 : column, isUnit);
    }
  }
  return "";
}

// From a row of units that was taken for the header, or lies just above it, or is a comment below it.
std::string unitAroundHeader(const Layout& layout, std::size_t column, const IsUnit& isUnit) {
  const auto isInWords = [&](const std::string& cell) { return translateUnit(cell, isUnit).has_value(); };
  bool belowNames = false;
  for (const Row& row : layout.head) {
    if (row.number >= layout.firstRow) break;
    std::vector<std::string> cells;
    for (std::size_t i = 0; i < std::min(layout.width, row.cells.size()); ++i) cells.push_back(tidied(row.cells[i]));
    // Headings such as "S" and "N" are no units, and neither are "Hours" and "Cycles" if nothing else names the
    // columns.
    const bool mayBeUnits = row.number == layout.headerRow ? belowNames && std::ranges::any_of(cells, isInWords)
                                                           : layout.headerRow > 0 && row.next >= layout.headerRow;
    if (mayBeUnits && cells.size() == layout.width && holdsUnits(cells, Quorum::Most, isUnit)) {
      std::string unit = unitAt(row, column, isUnit);
      if (namesUnit(unit, isUnit)) return unit;
    }
    belowNames = cells.size() == layout.width && !cells[column].empty();
  }
  return "";
}

// "12.5 kN" is two cells in a file that is split at blanks.
std::string unitInNextCell(const Layout& layout, std::size_t column, const IsUnit& isUnit) {
  if (!splitsAtBlanks(layout.delimiter) || layout.samples.empty()) return "";
  const auto next = [&](const Row& row) {
    const std::string_view cell = row.cell(column + 1);
    return cell.substr(0, cell.find_first_of(",;|"));
  };
  const std::string_view unit = next(layout.samples[0]);
  const bool constant = std::ranges::all_of(layout.samples, [&](const Row& row) { return next(row) == unit; });
  return constant && kindOf(unit) == CellKind::Text && namesUnit(unit, isUnit) ? std::string(unit) : "";
}

}  // namespace

bool namesSetting(std::string_view label) {
  static constexpr auto words = std::to_array<std::string_view>(
      {"range",     "offset",      "gain",     "scale",       "scaling",     "ratio",  "rate",   "interval",
       "increment", "resolution",  "probe",    "attenuation", "coupling",    "filter", "length", "samples",
       "points",    "sensitivity", "channel",  "channels",    "calibration", "factor", "serial", "trigger",
       "bandwidth", "excitation",  "timebase", "frequency",   "sampling",    "delay",  "mode"});
  const std::string plain = plainLabel(label);
  for (std::string_view rest = plain; !rest.empty();) {
    const std::size_t length = std::min(rest.find_first_of(" (["), rest.size());
    if (std::ranges::count(words, rest.substr(0, length)) > 0) return std::ranges::none_of(plain, isDigit);
    rest.remove_prefix(std::min(length + 1, rest.size()));
  }
  return false;
}

bool namesUnitSetting(std::string_view label) { return namesValueUnits(label) || namesTimeUnit(label); }

bool labelsUnits(std::string_view cell) { return namesValueUnits(cell) || plainLabel(cell) == "sequence"; }

bool holdsUnits(const std::vector<std::string>& cells, Quorum quorum, const IsUnit& isUnit) {
  std::size_t units = 0, dashes = 0, others = 0;
  for (const std::string& cell : cells) {
    const CellKind kind = kindOf(cell);
    if (kind == CellKind::Empty) continue;
    if (isDash(cell)) {
      ++dashes;
    } else if (kind == CellKind::Missing || kind == CellKind::Number) {
      return false;
    } else if (namesUnit(unitInCell(cell, isUnit), isUnit) || labelsUnits(cell)) {
      ++units;
    } else if (kind == CellKind::NumberLike) {
      return false;
    } else {
      ++others;
    }
  }
  // In a file of one column, a bare dash is as likely a missing value.
  if (units == 0) return others == 0 && dashes > 0 && (cells.size() > 1 || cells[0].find_first_of("[(") == 0);
  return quorum == Quorum::One || units > others;
}

bool holdsStatistics(const std::vector<std::string>& cells) {
  static constexpr auto words = std::to_array<std::string_view>(
      {"avg", "smp", "max", "min", "tot", "std", "med", "tmx", "tmn", "smm", "wvc", "hst", "mean", "rms"});
  const auto isStatistic = [](const std::string& cell) { return std::ranges::count(words, folded(cell)) > 0; };
  return cells[0].empty() && std::ranges::any_of(cells, isStatistic) &&
         std::ranges::all_of(cells, [&](const std::string& cell) { return cell.empty() || isStatistic(cell); });
}

// A logger that fails writes the same word in every column.
bool holdsDescriptions(const std::vector<std::string>& cells) {
  std::set<std::string_view> words;
  for (const std::string& cell : cells) {
    if (cell.empty()) continue;
    if (kindOf(cell) != CellKind::Text) return false;
    words.insert(cell);
  }
  return words.size() > 1 || holdsStatistics(cells);
}

bool isNumberedHeader(const Row& row) {
  const std::size_t width = row.filledWidth();
  for (std::size_t i = 1; i < width; ++i) {
    const auto number = readNumber(row.cells[i], Mark::Unknown);
    if (!number || number->value != static_cast<double>(i - 1)) return false;
  }
  return width > 1 && row.cells[0].empty();
}

std::optional<TableFault> doubtAboutFirstRow(const Layout& layout) {
  if (layout.headerRow > 0 || layout.samples.size() < 2) return std::nullopt;
  const Row& first = layout.samples[0];
  const Row& second = layout.samples[1];
  const std::string message =
      fmt::format("row {} is read as data, but it may be a header that numbers the columns", first.number);
  if (first.cells[0].empty() && !second.cells[0].empty() && layout.sideColumns == 0) {
    return TableFault{message, "if it is a header, start it with #; if it is data, fill its first cell"};
  }
  // Without row labels, pandas' header is `0,1,2`. A mere `0,1` above more whole numbers is usually data.
  const std::size_t width = first.filledWidth();
  for (std::size_t i = 0; i < width; ++i) {
    if (first.cells[i] != std::to_string(i)) return std::nullopt;
  }
  const auto isWhole = [](std::string_view cell) { return !cell.empty() && std::ranges::all_of(cell, isDigit); };
  if (width < 2 || (width == 2 && std::ranges::any_of(second.cells, isWhole))) return std::nullopt;
  return TableFault{message, "if it is a header, start it with #; if it is data, write its 0 as 0.0"};
}

std::vector<std::string> namesAboveUnits(const Layout& layout, const IsUnit& isUnit) {
  std::vector<std::string> names = layout.names();
  const auto above = std::ranges::find(layout.head, layout.headerRow, &Row::next);
  if (names.empty() || above == layout.head.end() || above->cells.size() < names.size() ||
      !holdsUnits(names, Quorum::Most, isUnit)) {
    return names;
  }
  for (const std::string_view cell : above->cells) {
    if (!cell.empty()) names.push_back(tidied(cell));
  }
  return names;
}

std::string unitNearby(const Layout& layout, std::size_t column, const IsUnit& isUnit) {
  for (const auto source : {unitInSettings, unitAroundHeader, unitInNextCell}) {
    if (std::string unit = source(layout, column, isUnit); !unit.empty()) return unit;
  }
  return "";
}

}  // namespace camc::tables
