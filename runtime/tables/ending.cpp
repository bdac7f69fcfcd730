#include "runtime/tables/ending.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace camc::tables {
namespace {

constexpr std::size_t fewestForFormat = 8;  // rows that must agree before their format counts as fixed

bool namesTotal(const Text& text, const Cells& cells) {
  static constexpr auto words = std::to_array<std::string_view>(
      {"total", "totals", "grand",  "subtotal", "sum",   "mean",     "average",   "avg",
       "count", "разом",  "всього", "усього",   "сума",  "підсумок", "середнє",   "итого",
       "итог",  "всего",  "сумма",  "среднее",  "summe", "gesamt",   "mittelwert"});
  const auto first = std::ranges::find_if_not(cells, &std::string_view::empty);
  if (first == cells.end()) return false;
  const std::string label = folded(text.decode(*first));
  return std::ranges::count(words, label.substr(0, label.find_first_of(" :,("))) > 0;
}

// The length of the decimal mark and what follows it; 0 if there is none.
std::size_t fractionLength(std::string_view cell) {
  return cell.size() - std::min(cell.find_last_of(".,"), cell.size());
}

// Whether the last row, which has no line end, has fewer cells or decimals than all the rows before it.
bool isCutShort(std::span<const Cells> rows, std::size_t column) {
  const Cells& last = rows.back();
  const auto earlier = rows.first(rows.size() - 1);
  if (earlier.empty() || column + 1 != last.size() || last.back().empty()) return false;
  if (std::ranges::all_of(earlier, [&](const Cells& cells) { return cells.size() > last.size(); })) return true;
  const auto lengthIn = [&](const Cells& cells) { return column < cells.size() ? fractionLength(cells[column]) : 0; };
  return earlier.size() >= fewestForFormat && lengthIn(last) < lengthIn(earlier[0]) &&
         std::ranges::all_of(earlier, [&](const Cells& cells) { return lengthIn(cells) == lengthIn(earlier[0]); });
}

}  // namespace

Refusal labelledRow(const Text& text, std::string_view row) {
  const char* start = row.data();
  return {start, fmt::format("looks like a total or a note, not data: {}", quotation(text.decode(row))),
          "delete the row, or start it with # to leave it out"};
}

std::optional<Refusal> faultOfEnding(const Text& text, const Layout& layout, std::span<const char* const> rows,
                                     std::size_t column) {
  std::vector<Cells> split(rows.size());
  const char* end = nullptr;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    end = splitRow(rows[i], text.end(), layout.delimiter, split[i]).at;
    const bool hasValue = column < split[i].size() && !split[i][column].empty();
    if (hasValue && namesTotal(text, split[i])) return labelledRow(text, {rows[i], end});
  }
  if (rows.empty() || end != text.end() || !isCutShort(split, column)) return std::nullopt;
  return Refusal{rows.back(),
                 fmt::format("seems cut short at {}, where the file ends", quotation(text.decode(split.back().back()))),
                 "delete the row, or end it with a new line if it is complete"};
}

}  // namespace camc::tables
