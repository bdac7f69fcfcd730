#include "runtime/tables/scan.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <future>

#include "runtime/tables/ending.h"

namespace camc::tables {
namespace {

// In bytes.
constexpr std::ptrdiff_t stretch = 1 << 20;          // read between two releases of memory
constexpr std::ptrdiff_t block = 1 << 13;            // searched for separators at once; fits the first-level cache
constexpr std::ptrdiff_t smallestDivided = 1 << 19;  // a smaller file does not repay a second thread

class Scanner {
 public:
  Scanner(const Text& text, const Layout& layout, std::span<const WantedColumn> columns, Mark mark, Gaps gaps)
      : text_(text), layout_(layout), body_(text, layout) {
    readers_.reserve(columns.size());
    for (const WantedColumn& column : columns) readers_.emplace_back(text, layout, column, mark, gaps);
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
      if (reader.fault()) continue;
      if (auto fault = faultOfEnding(text_, layout_, rows, reader.index(), reader.values()))
        reader.refuse(std::move(*fault));
    }
  }

 private:
  [[nodiscard]] bool allRefused() const {
    return std::ranges::all_of(readers_, [](const ColumnReader& reader) { return reader.fault().has_value(); });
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
           (isDigit(at[static_cast<int>(*at == '-')]) || body_.startsAsUsual(withoutBlanks(at, separators[0])));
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
    const char* next = body_.split(at);
    if (next == nullptr) return readUnusualRow(at);
    takeCells(at);
    return next;
  }

  void takeCells(const char* row) {
    for (ColumnReader& reader : readers_) reader.take(body_.cell(reader.index()), row);
    remember(row);
  }

  const char* readUnusualRow(const char* at) {
    const BodyRow row = body_.classify();
    switch (row.kind) {
      case BodyRow::Kind::Skipped: break;
      case BodyRow::Kind::Remark:
        for (ColumnReader& reader : readers_) reader.takeNote(body_.text(), at);
        break;
      case BodyRow::Kind::Data:
        for (ColumnReader& reader : readers_) {
          if (row.fault) reader.refuse(*row.fault);
          if (row.warning) reader.warn(*row.warning);
          if (row.label != Label::None) judgeLabel(reader, row.label, at);
        }
        takeCells(at);
    }
    return row.next;
  }

  void judgeLabel(ColumnReader& reader, Label label, const char* row) const {
    const std::string cell = text_.decode(body_.cell(reader.index()));
    if (kindOf(cell) != CellKind::Number && !quantityIn(cell)) return;
    if (label == Label::NotData) {
      reader.refuse(totalTakenForData(text_, row, body_.cell(0)));
    } else {
      reader.warn({row,
                   fmt::format("is read as data, though it starts with the word {} and the other rows with a number",
                               quotation(text_.decode(body_.cell(0)))),
                   "if it is a total or a setting, start it with #; if it is data, add a digit to the word"});
    }
  }

  const Text& text_;
  const Layout& layout_;
  Body body_;
  std::vector<ColumnReader> readers_;
  std::vector<const char*> separators_;
  std::array<const char*, rowsInEnding> lastRows_{};
  std::size_t rows_ = 0;
};

std::vector<ColumnReader> readAll(const Text& text, const Layout& layout, std::span<const WantedColumn> columns,
                                  Mark mark, Gaps gaps) {
  const char* at = text.startOfRow(layout.firstRow);
  Scanner first(text, layout, columns, mark, gaps);
  first.reserveFor(at, text.end());
  if (text.end() - at >= smallestDivided) {
    const char* middle = nextLine(at + (text.end() - at) / 2, text.end());
    auto second = std::async(std::launch::async | std::launch::deferred, [&] {
      Scanner scanner(text, layout, columns, mark, gaps);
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
  reader.fillGaps();
  if (const auto& fault = reader.fault()) return fault->numbered(text);
  if (reader.values().empty()) return TableFault{fmt::format("column {} is empty", reader.index() + 1)};
  Column column{.values = std::make_shared<const std::vector<double>>(std::move(reader.values()))};
  if (const auto& warning = reader.warning()) column.warnings.push_back(warning->numbered(text));
  return column;
}

}  // namespace

std::vector<Scanned> scanColumns(const Text& text, const Layout& layout, std::span<const WantedColumn> columns,
                                 Mark mark, Gaps gaps) {
  std::vector<Scanned> results;
  results.reserve(columns.size());
  for (ColumnReader& reader : readAll(text, layout, columns, mark, gaps)) {
    if (const auto settled = reader.settleMark()) {
      reader = std::move(readAll(text, layout, columns.subspan(results.size(), 1), *settled, gaps).front());
    }
    results.push_back(resultOf(text, reader));
  }
  return results;
}

}  // namespace camc::tables
