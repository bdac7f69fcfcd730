#include "runtime/tables/ending.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <limits>

namespace camc::tables {
namespace {

constexpr std::size_t fewestForFormat = 8;  // rows that must agree before their format counts as fixed
constexpr double printedTolerance = 5e-3;   // a sum or a mean is often printed to only three digits

std::string firstWordOf(std::string_view label) {
  const std::string plain = folded(label);
  return plain.substr(0, plain.find_first_of(" :,(."));
}

// These never name an item, even in a table whose rows all start with words.
bool namesTotal(std::string_view label) {
  static constexpr auto words = std::to_array<std::string_view>(
      {"total", "totals", "grand",  "subtotal", "sum",   "mean",     "average",   "avg",
       "count", "разом",  "всього", "усього",   "сума",  "підсумок", "середнє",   "итого",
       "итог",  "всего",  "сумма",  "среднее",  "summe", "gesamt",   "mittelwert"});
  return std::ranges::count(words, firstWordOf(label)) > 0;
}

// Whether a number is the sum, mean, extreme or count of others.
bool summarises(double value, std::span<const double> others) {
  double sum = 0, count = 0, lowest = std::numeric_limits<double>::infinity(), highest = -lowest;
  for (const double other : others) {
    if (std::isnan(other)) continue;
    sum += other;
    ++count;
    lowest = std::min(lowest, other);
    highest = std::max(highest, other);
  }
  const auto near = [&](double exact) { return std::abs(value - exact) <= printedTolerance * std::abs(exact); };
  return count > 0 && (near(sum) || near(sum / count) || value == lowest || value == highest || value == count);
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

// Labelled rows that end the data are totals, in whatever language, if they stand apart or their numbers say so.
std::optional<RowFault> totalWithUnknownLabel(const Text& text, const Layout& layout, std::span<const char* const> rows,
                                              std::size_t column, std::span<const double> values) {
  Body body(text, layout);
  std::size_t labelled = 0, withValue = 0;
  for (; labelled < rows.size(); ++labelled) {
    if (body.split(rows[rows.size() - 1 - labelled]) != nullptr || body.classify().label == Label::None) break;
    if (kindOf(text.decode(body.cell(column))) == CellKind::Number) ++withValue;
  }
  if (withValue == 0 || withValue > values.size()) return std::nullopt;
  const char* first = rows[rows.size() - labelled];
  const auto data = values.first(values.size() - withValue);
  const bool apart = labelled == rows.size() || nextLine(rows[rows.size() - labelled - 1], text.end()) != first;
  if (!apart && std::ranges::none_of(values.last(withValue), [&](double value) { return summarises(value, data); })) {
    return std::nullopt;
  }
  body.split(first);
  return totalTakenForData(text, first, body.cell(0));
}

}  // namespace

bool namesSummary(std::string_view label) {
  static constexpr auto words = std::to_array<std::string_view>(
      {"max",     "maximum", "min",      "minimum", "peak",  "median",   "rms",      "std",
       "stdev",   "stddev",  "standard", "sd",      "sigma", "n",        "variance", "overall",
       "summary", "cv",      "макс",     "мін",     "мин",   "максимум", "мінімум",  "минимум"});
  return namesTotal(label) || std::ranges::count(words, firstWordOf(label)) > 0;
}

std::optional<RowFault> faultOfEnding(const Text& text, const Layout& layout, std::span<const char* const> rows,
                                      std::size_t column, std::span<const double> values) {
  std::vector<Cells> split(rows.size());
  const char* end = nullptr;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    end = splitRow(rows[i], text.end(), layout.delimiter, split[i]).at;
    if (column >= split[i].size() || split[i][column].empty()) continue;
    const std::string_view label = *std::ranges::find_if_not(split[i], &std::string_view::empty);
    if (namesTotal(text.decode(label))) return totalTakenForData(text, rows[i], label);
  }
  if (auto total = totalWithUnknownLabel(text, layout, rows, column, values)) return total;
  if (rows.empty() || end != text.end() || !isCutShort(split, column)) return std::nullopt;
  return RowFault{
      rows.back(),
      fmt::format("seems cut short at {}, where the file ends", quotation(text.decode(split.back().back()))),
      "delete the row, or end it with a new line if it is complete"};
}

}  // namespace camc::tables
