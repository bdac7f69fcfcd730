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
      } else if (column_->display.digits && std::isfinite(value)) {
        cell_ = model::showNumber(column_->unit.fromSi(value), column_->display);
      } else {
        std::array<char, 32> digits{};
        const double shown = column_->unit.fromSi(value) + 0.0;
        cell_.assign(digits.data(),
                     std::to_chars(digits.begin(), digits.end(), shown, std::chars_format::general, csvDigits).ptr);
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

void Summary::Range::include(double cell) {
  low = std::min(low, cell);
  high = std::max(high, cell);
}

void Summary::Range::include(const Range& other) {
  low = std::min(low, other.low);
  high = std::max(high, other.high);
  choices.insert(other.choices.begin(), other.choices.end());
}

Summary::Summary(const std::vector<solve::Column>& columns)
    : columns_(&columns), all_(columns.size()), ok_(columns.size()) {}

void Summary::add(const solve::Rows& rows) {
  std::array<std::uint64_t, 3> counts{};
  for (RowStatus status : rows.statuses) {
    counts[1] += status == RowStatus::CheckFails ? 1 : 0;
    counts[2] += status == RowStatus::NoSolution ? 1 : 0;
  }
  counts[0] = rows.count - counts[1] - counts[2];
  for (std::size_t status = 0; status < counts.size(); ++status) counts_[status] += counts[status];
  for (std::size_t i = 0; i < all_.size(); ++i) {
    const solve::Column& column = (*columns_)[i];
    const bool ofChoices = column.varied && !column.choices.empty();
    for (std::size_t row = 0; row < rows.count; ++row) {
      const double cell = rows.cells[i][row];
      // Most cells lie within the `ok` range, which lies within the other.
      if (cell >= ok_[i].low && cell <= ok_[i].high && !ofChoices) continue;
      const RowStatus status = rows.statuses[row];
      if (status == RowStatus::NoSolution && !column.varied) continue;
      Range& range = status == RowStatus::Ok ? ok_[i] : all_[i];
      range.include(cell);
      if (ofChoices) range.choices.insert(static_cast<std::size_t>(cell));
    }
    all_[i].include(ok_[i]);
  }
}

void Summary::add(const Summary& other) {
  for (std::size_t status = 0; status < counts_.size(); ++status) counts_[status] += other.counts_[status];
  for (std::size_t i = 0; i < all_.size(); ++i) {
    all_[i].include(other.all_[i]);
    ok_[i].include(other.ok_[i]);
  }
}

std::string Summary::table(const std::vector<Range>& ranges) const {
  std::vector<TextRow> rows;
  rows.reserve(ranges.size());
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    const solve::Column& column = (*columns_)[i];
    const Range& range = ranges[i];
    auto show = [&](double value) {
      constexpr int digits = 6;
      if (column.boolean) return cellOf(column, value);
      if (!column.choices.empty()) return column.choices[static_cast<std::size_t>(value)];
      return model::showNumber(column.unit.fromSi(value), column.display, digits) +
             (column.unit.text.empty() ? "" : " " + column.unit.text);
    };
    std::vector<std::string_view> choices;
    choices.reserve(range.choices.size());
    for (std::size_t choice : range.choices) choices.emplace_back(column.choices[choice]);
    rows.push_back({column.name, !choices.empty()         ? fmt::format("{}", fmt::join(choices, ", "))
                                 : range.low > range.high ? "no values"
                                                          : show(range.low) + " .. " + show(range.high)});
  }
  return alignColumns(rows);
}

std::string Summary::text() const {
  const auto [ok, failed, unsolved] = counts_;
  const std::uint64_t total = ok + failed + unsolved;
  std::string text = fmt::format("{} {}: {} ok, {} failed, {} no solution\n{}", total, total == 1 ? "row" : "rows", ok,
                                 failed, unsolved, table(all_));
  if (ok > 0 && ok < total) text += fmt::format("In the {} ok {}:\n{}", ok, ok == 1 ? "row" : "rows", table(ok_));
  return text;
}

}  // namespace camc::output
