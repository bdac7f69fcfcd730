#include "compiler/present/output/rows.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "compiler/present/output/table.h"

namespace camc::output {
namespace {

using solve::RowStatus;

constexpr int csvDigits = 12;
constexpr std::array<std::string_view, 3> statusWords{"ok", "failed", "no solution"};

std::string cellOf(const solve::Column& column, double value) {
  if (std::isnan(value)) return {};
  if (!column.choices.empty()) return csvText(column.choices[static_cast<std::size_t>(value)]);
  if (column.boolean) return value != 0 ? "true" : "false";
  return {};
}

// Formats a column's cells. It remembers the last one, since the next row often has the same value.
class CellWriter {
 public:
  explicit CellWriter(const solve::Column& column) : column_(&column) {}

  void append(std::string& text, double value) {
    if (value != last_) {
      last_ = value;
      if (column_->boolean || !column_->choices.empty()) {
        cell_ = cellOf(*column_, value);
      } else {
        std::array<char, 32> digits{};
        cell_.assign(digits.data(), std::to_chars(digits.begin(), digits.end(), value / column_->unit.scale + 0.0,
                                                  std::chars_format::general, csvDigits)
                                        .ptr);
      }
    }
    text += cell_;
  }

 private:
  const solve::Column* column_;
  double last_ = std::nan("");
  std::string cell_;
};

}  // namespace

std::string csvText(std::string_view text) {
  std::string cell = printable(text);
  std::size_t first = cell.find_first_not_of(' ');
  if (first != std::string::npos && std::string_view("=+-@").find(cell[first]) != std::string_view::npos)
    cell.insert(0, "'");
  if (cell.find_first_of(",;\"") == std::string::npos) return cell;
  std::string quoted = "\"";
  for (char character : cell) quoted += character == '"' ? "\"\"" : std::string(1, character);
  return quoted + '"';
}

std::string csvHeader(const std::vector<solve::Column>& columns) {
  std::string header;
  for (const solve::Column& column : columns)
    header +=
        csvText(column.unit.text.empty() ? column.name : fmt::format("{} [{}]", column.name, column.unit.text)) + ",";
  return header + "status\n";
}

std::string csvRows(const std::vector<solve::Column>& columns, const solve::Rows& rows) {
  std::vector<CellWriter> writers(columns.begin(), columns.end());
  std::string text;
  text.reserve(rows.count * (columns.size() + 1) * csvDigits);
  for (std::size_t row = 0; row < rows.count; ++row) {
    RowStatus status = rows.statuses[row];
    for (std::size_t i = 0; i < columns.size(); ++i) {
      if (columns[i].varied || status != RowStatus::NoSolution) writers[i].append(text, rows.cells[i][row]);
      text += ',';
    }
    text += statusWords[static_cast<std::size_t>(status)];
    text += '\n';
  }
  return text;
}

Summary::Summary(const std::vector<solve::Column>& columns)
    : columns_(&columns), lows_(columns.size(), HUGE_VAL), highs_(columns.size(), -HUGE_VAL) {}

void Summary::add(const solve::Rows& rows) {
  std::array<std::uint64_t, 3> counts{};
  for (RowStatus status : rows.statuses) {
    counts[1] += status == RowStatus::CheckFails ? 1 : 0;
    counts[2] += status == RowStatus::NoSolution ? 1 : 0;
  }
  counts[0] = rows.count - counts[1] - counts[2];
  for (std::size_t status = 0; status < counts.size(); ++status) counts_[status] += counts[status];
  for (std::size_t i = 0; i < lows_.size(); ++i) {
    bool everyRow = (*columns_)[i].varied || counts[2] == 0;
    for (std::size_t row = 0; row < rows.count; ++row) {
      double cell = rows.cells[i][row];
      bool widens = cell < lows_[i] || cell > highs_[i];
      if (!widens || !(everyRow || rows.statuses[row] != RowStatus::NoSolution)) continue;
      lows_[i] = std::min(lows_[i], cell);
      highs_[i] = std::max(highs_[i], cell);
    }
  }
}

void Summary::add(const Summary& other) {
  for (std::size_t status = 0; status < counts_.size(); ++status) counts_[status] += other.counts_[status];
  for (std::size_t i = 0; i < lows_.size(); ++i) {
    lows_[i] = std::min(lows_[i], other.lows_[i]);
    highs_[i] = std::max(highs_[i], other.highs_[i]);
  }
}

std::string Summary::text() const {
  std::vector<TextRow> rows;
  for (std::size_t i = 0; i < lows_.size(); ++i) {
    const solve::Column& column = (*columns_)[i];
    auto show = [&](double value) {
      constexpr int digits = 6;
      if (column.boolean) return cellOf(column, value);
      if (!column.choices.empty()) return column.choices[static_cast<std::size_t>(value)];
      return model::showNumber(value / column.unit.scale, digits) +
             (column.unit.text.empty() ? "" : " " + column.unit.text);
    };
    rows.push_back({column.name, column.varied && !column.choices.empty()
                                     ? fmt::format("{}", fmt::join(column.choices, ", "))
                                 : lows_[i] > highs_[i] ? "no values"
                                                        : show(lows_[i]) + " .. " + show(highs_[i])});
  }
  std::uint64_t total = counts_[0] + counts_[1] + counts_[2];
  return fmt::format("{} {}: {} ok, {} failed, {} no solution\n{}", total, total == 1 ? "row" : "rows", counts_[0],
                     counts_[1], counts_[2], alignColumns(rows));
}

}  // namespace camc::output
