#include "runtime/tables/scan.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <future>

#include "runtime/tables/column_reader.h"
#include "runtime/tables/ending.h"

namespace camc::tables {
namespace {

// In bytes.
constexpr std::ptrdiff_t stretch = 1 << 20;          // read between two releases of memory
constexpr std::ptrdiff_t block = 1 << 13;            // searched for separators at once; fits the first-level cache
constexpr std::ptrdiff_t smallestDivided = 1 << 19;  // a smaller file does not repay a second thread

class Scanner {
 public:
  Scanner(const Text& text, const Layout& layout, std::span<const std::size_t> indices, Mark mark)
      : text_(text), layout_(layout) {
    for (const std::size_t index : indices) readers_.emplace_back(text, layout, index, mark);
  }

  std::vector<ColumnReader>& readers() { return readers_; }

  // Reserves a generous estimate. Memory that is never written costs nothing, while a growing vector needs two copies
  // at once.
  void reserveFor(const char* from, const char* to) {
    const char* sampled = from + std::min(to - from, stretch / 16);
    const auto lines = std::max(std::count(from, sampled, '\n'), std::count(from, sampled, '\r')) + 1;
    const auto expected = lines * ((to - from) / (sampled - from + 1) + 1);
    for (ColumnReader& reader : readers_) reader.values().reserve(expected + expected / 4);
  }

  // Reads the rows that start before `limit`, and returns where the next one does.
  const char* read(const char* at, const char* limit) {
    while (at < limit && !allRefused()) {
      const char* from = at;
      const char* pause = at + std::min(limit - at, stretch);
      while (at < pause) at = splitsAtBlanks(layout_.delimiter) ? readRow(at) : readBlock(at, pause);
      text_.release(from, at);
    }
    return at;
  }

  bool tryToAppend(Scanner& rest) {
    for (std::size_t i = 0; i < readers_.size(); ++i) {
      if (!readers_[i].canAppend(rest.readers_[i])) return false;
    }
    if (rest.rows_ < lastRows_.size()) return false;
    for (std::size_t i = 0; i < readers_.size(); ++i) readers_[i].append(rest.readers_[i]);
    lastRows_ = rest.lastRows_;
    rows_ = rest.rows_;
    return true;
  }

  void checkEnding() {
    std::vector<const char*> rows;
    for (std::size_t i = rows_ - std::min(rows_, lastRows_.size()); i < rows_; ++i) {
      rows.push_back(lastRows_[i % lastRows_.size()]);
    }
    for (ColumnReader& reader : readers_) {
      if (auto refusal = faultOfEnding(text_, layout_, rows, reader.index())) reader.refuse(std::move(*refusal));
    }
  }

 private:
  [[nodiscard]] bool allRefused() const {
    return std::ranges::all_of(readers_, [](const ColumnReader& reader) { return reader.refusal().has_value(); });
  }

  // Reads at least one row. The fast path is for rows that have every cell and no quotes.
  const char* readBlock(const char* at, const char* limit) {
    const auto separators = findSeparators({at, at + std::min(limit - at, block)}, layout_.delimiter, separators_);
    const auto width = static_cast<std::ptrdiff_t>(layout_.width);
    if (std::ssize(separators) < width) return readRow(at);
    for (auto separator = separators.begin(); separators.end() - separator >= width;) {
      at = isPlainRow(at, &*separator) ? takePlainRow(at, &*separator) : readRow(at);
      if (separator[width - 1] < at) separator += width;
      while (separator != separators.end() && *separator < at) ++separator;
    }
    return at;
  }

  [[nodiscard]] bool isPlainRow(const char* at, const char* const* separators) const {
    const std::size_t last = layout_.width - 1;
    for (std::size_t i = 0; i < last; ++i) {
      if (*separators[i] != layout_.delimiter) return false;
    }
    return endsLine(*separators[last]) &&
           (isDigit(at[static_cast<int>(*at == '-')]) || startsAsUsual(withoutBlanks(at, separators[0])));
  }

  const char* takePlainRow(const char* at, const char* const* separators) {
    for (ColumnReader& reader : readers_) {
      const std::size_t index = reader.index();
      reader.take(withoutBlanks(index == 0 ? at : separators[index - 1] + 1, separators[index]), at);
    }
    remember(at);
    return pastLineEnd(separators[layout_.width - 1], text_.end());
  }

  void remember(const char* row) { lastRows_[rows_++ % lastRows_.size()] = row; }

  const char* readRow(const char* at) {
    const auto [end, spansLines] = splitRow(at, text_.end(), layout_.delimiter, cells_);
    const std::string_view row(at, end);
    if (cells_.size() == layout_.width && startsAsUsual(cells_[0]) && !spansLines) {
      takeCells(at);
    } else if (isComment(row)) {
      return nextLine(at, text_.end());
    } else {
      readUnusualRow(at, row);
    }
    return pastLineEnd(end, text_.end());
  }

  [[nodiscard]] bool startsAsUsual(std::string_view cell) const {
    if (cell.empty()) return false;
    const char first = cell[0];
    if (isDigit(first) || ((first == '-' || first == '+' || first == '.') && isDigit(cell.back()))) return true;
    return !layout_.startsWithNumbers && first != '#' && first != '/' && first != '-' && first != '=';
  }

  [[nodiscard]] bool isComment(std::string_view row) const {
    if (layout_.hashNumbers && row.size() > 1 && isDigit(row[1])) return false;
    return commentMarkOf(row, cells_[0]) > 0 && commentMarkOf(row, text_.decode(cells_[0])) > 0;
  }

  void takeCells(const char* row) {
    for (ColumnReader& reader : readers_) reader.take(cellOf(reader), row);
    remember(row);
  }

  [[nodiscard]] std::string_view cellOf(const ColumnReader& reader) const {
    return reader.index() < cells_.size() ? cells_[reader.index()] : "";
  }

  [[nodiscard]] CellKind kindAt(std::size_t index) const { return kindOf(text_.decode(cells_[index])); }

  void readUnusualRow(const char* at, std::string_view row) {
    const bool emptyCell = layout_.width == 1 && row == "\"\"";
    if (isBlankOrRule(cells_) && !emptyCell) return;
    const bool labelled = startsWithLabel();
    if (labelled && isNote()) {
      for (ColumnReader& reader : readers_) reader.takeNote(row, at);
      return;
    }
    const std::optional<Refusal> refusal = faultOfRow(at);
    for (ColumnReader& reader : readers_) {
      if (refusal) reader.refuse(*refusal);
      if (labelled && layout_.startsWithNumbers && isLabelledValue(reader)) reader.refuse(labelledRow(text_, row));
    }
    takeCells(at);
  }

  [[nodiscard]] bool startsWithLabel() const {
    return !cells_[0].empty() && !isDigit(cells_[0][0]) && kindAt(0) == CellKind::Text;
  }

  // Whether the row is a remark, such as "End of data". Words that fill every column are bad cells instead.
  [[nodiscard]] bool isNote() const {
    if (cells_.size() == layout_.width) return false;
    for (std::size_t i = 1; i < cells_.size(); ++i) {
      if (kindAt(i) == CellKind::Number) return false;
    }
    return true;
  }

  // "Mean;12.5" under times and forces. A label with a digit is a part number among plain ones.
  [[nodiscard]] bool isLabelledValue(const ColumnReader& reader) const {
    return std::ranges::none_of(cells_[0], isDigit) && reader.index() < cells_.size() &&
           kindAt(reader.index()) == CellKind::Number;
  }

  [[nodiscard]] std::optional<Refusal> faultOfRow(const char* at) const {
    if (std::ranges::any_of(cells_, [&](std::string_view cell) { return swallowsRows(cell); })) {
      return Refusal{at, "opens a quote that takes in the rows below", "close the quote, or remove it"};
    }
    std::size_t count = cells_.size();
    while (count > layout_.width && cells_[count - 1].empty()) --count;
    if (count == layout_.width || (count < layout_.width && layout_.mayBeShort)) return std::nullopt;
    const char* hint = "give every row one cell for each column, or start this one with # to leave it out";
    if (count > layout_.width && layout_.delimiter == ',') {
      hint = "a comma inside a number splits it in two: put such numbers in quotes, or save with semicolons";
    }
    return Refusal{at,
                   fmt::format("has {} cell{}, but {} {}", count, count == 1 ? "" : "s",
                               layout_.headings.empty() ? "the other rows have" : "the header has", layout_.width),
                   hint};
  }

  // Whether a quoted cell holds whole rows of data. Two ditto marks (") in a column of remarks make one by accident.
  [[nodiscard]] bool swallowsRows(std::string_view cell) const {
    const char* first = cell.data();
    const char* end = first + cell.size();
    const char* second = nextLine(first, end);
    if (second == end) return false;
    Cells inner;
    splitRow(second, end, layout_.delimiter, inner);
    return inner.size() + 1 >= layout_.width && std::ranges::any_of(inner, [&](std::string_view piece) {
             return kindOf(text_.decode(piece)) == CellKind::Number;
           });
  }

  const Text& text_;
  const Layout& layout_;
  std::vector<ColumnReader> readers_;
  Cells cells_;
  std::vector<const char*> separators_;
  std::array<const char*, 16> lastRows_{};
  std::size_t rows_ = 0;
};

std::vector<ColumnReader> readAll(const Text& text, const Layout& layout, std::span<const std::size_t> indices,
                                  Mark mark) {
  const char* at = text.startOfRow(layout.firstRow);
  Scanner first(text, layout, indices, mark);
  first.reserveFor(at, text.end());
  if (text.end() - at >= smallestDivided) {
    const char* middle = nextLine(at + (text.end() - at) / 2, text.end());
    auto second = std::async(std::launch::async | std::launch::deferred, [&] {
      Scanner scanner(text, layout, indices, mark);
      scanner.reserveFor(middle, text.end());
      scanner.read(middle, text.end());
      return scanner;
    });
    at = first.read(at, middle);
    Scanner rest = second.get();
    if (at == middle && first.tryToAppend(rest)) at = text.end();
  }
  first.read(at, text.end());
  first.checkEnding();
  return std::move(first.readers());
}

Scanned resultOf(const Text& text, ColumnReader& reader) {
  if (const auto& refusal = reader.refusal()) {
    return TableFault{fmt::format("row {} {}", text.rowAt(refusal->at), refusal->cause), refusal->hint};
  }
  if (reader.values().empty()) return TableFault{fmt::format("column {} is empty", reader.index() + 1)};
  return std::make_shared<const std::vector<double>>(std::move(reader.values()));
}

}  // namespace

std::vector<Scanned> scanColumns(const Text& text, const Layout& layout, std::span<const std::size_t> indices,
                                 Mark mark) {
  std::vector<Scanned> results;
  for (ColumnReader& reader : readAll(text, layout, indices, mark)) {
    if (const auto settled = reader.settleMark()) {
      reader = std::move(readAll(text, layout, std::array{reader.index()}, *settled).front());
    }
    results.push_back(resultOf(text, reader));
  }
  return results;
}

}  // namespace camc::tables
