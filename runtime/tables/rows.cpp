#include "runtime/tables/rows.h"

#include <algorithm>
#include <map>

#include "runtime/tables/number.h"
#include "runtime/tables/text.h"
#include "runtime/tables/unit_words.h"

namespace camc::tables {
namespace {

// A row that starts with a figure is better evidence of data than one that starts with a word, as "Rate;1000" does.
constexpr std::size_t weightOfNumbers = 4;

// Whether a cell looks like the result of splitting at the wrong delimiter, as "0," and "5 12" do.
bool isWronglySplit(std::string_view cell, CellKind kind) {
  if (cell.ends_with(',')) return true;
  if (kind != CellKind::NumberLike) return false;
  Cells pieces;
  splitRow(cell.data(), cell.data() + cell.size(), blanks, pieces);
  return std::ranges::all_of(pieces, [](std::string_view piece) { return kindOf(piece) == CellKind::Number; });
}

std::size_t weightOf(const Row& row, char delimiter) {
  const bool startsWithWord = row.kinds[0] == CellKind::Text;
  for (std::size_t i = 0; i < row.cells.size() && delimiter != ';'; ++i) {
    if (isWronglySplit(row.cells[i], row.kinds[i])) return startsWithWord ? 0 : 1;
  }
  return startsWithWord ? 1 : weightOfNumbers;
}

bool numbersWithHash(std::string_view head) {
  long lead = 0;
  const char* end = head.data() + head.size();
  for (const char* at = head.data(); at != end; at = nextLine(at, end)) {
    const std::string_view line(at, std::find_if(at, end, endsLine));
    if (line.starts_with('#')) {
      lead += line.size() > 1 && isDigit(line[1]) ? 1 : 0;
    } else if (std::ranges::any_of(line, isDigit)) {
      --lead;
    }
  }
  return lead > 0;
}

}  // namespace

std::size_t Row::filledWidth() const {
  std::size_t width = cells.size();
  while (width > 1 && cells[width - 1].empty()) --width;
  return width;
}

bool Row::has(CellKind kind) const { return std::ranges::count(kinds, kind) > 0; }

Rows::Rows(std::string_view head, char delimiter, std::size_t firstRow, const IsUnit* unitsInCells)
    : delimiter_(delimiter), unitsInCells_(unitsInCells), hashNumbers_(numbersWithHash(head)) {
  split(head, firstRow);
  measure();
}

void Rows::split(std::string_view head, std::size_t firstRow) {
  const char* end = head.data() + head.size();
  std::size_t line = 1;
  for (const char* at = head.data(); at != end;) {
    Row row{.number = line};
    row.text = {at, splitRow(at, end, delimiter_, row.cells).at};
    const std::size_t mark = commentMarkOf(row.text);
    row.comment = mark > 0 && !isFormulaError(row.cells[0]) && !startsWithOverflow(row.cells, delimiter_) &&
                  !(hashNumbers_ && row.text.size() > 1 && isDigit(row.text[1]));
    if (row.comment) {
      const char* lineEnd = std::find_if(at, end, endsLine);
      const char* start =
          delimiter_ == '\t' && row.cells[0] == "#" ? at + mark : std::find_if_not(at + mark, lineEnd, isBlank);
      row.text = {start, splitRow(start, lineEnd, delimiter_, row.cells).at};
    }
    const char* after = pastLineEnd(row.text.data() + row.text.size(), end);
    for (; at != after; at = nextLine(at, after)) ++line;
    row.next = line;
    if (row.number < firstRow) continue;
    for (const std::string_view cell : row.cells) row.kinds.push_back(classify(cell));
    rows_.push_back(std::move(row));
  }
}

CellKind Rows::classify(std::string_view cell) const {
  const CellKind kind = kindOf(cell);
  if (unitsInCells_ == nullptr || kind == CellKind::Number) return kind;
  const auto quantity = quantityIn(cell);
  return quantity && namesUnit(quantity->unit, *unitsInCells_) ? CellKind::Number : kind;
}

void Rows::measure() {
  std::size_t numbers = 0, words = 0;
  for (const Row& row : rows_) {
    if (isData(row)) ++numbers;
    if (!row.comment && row.has(CellKind::Number) && row.kinds[0] == CellKind::Text) ++words;
  }
  startWithNumbers_ = words <= weightOfNumbers * numbers;

  std::map<std::size_t, std::size_t> rowsOfWidth;
  for (const Row& row : rows_) {
    if (!isData(row) || (row.cells.size() == 1 && delimiter_ != oneColumn)) continue;
    const std::size_t count = ++rowsOfWidth[row.cells.size()];
    if (count >= rowsOfWidth[usualWidth_]) usualWidth_ = row.cells.size();
    greatestWidth_ = std::max(greatestWidth_, row.cells.size());
  }
}

bool Rows::isSentence(const Row& row) const {
  return splitsAtBlanks(delimiter_) && row.kinds[0] == CellKind::Text &&
         std::ranges::any_of(row.cells, [](std::string_view cell) { return cell.ends_with(','); });
}

bool Rows::isData(const Row& row) const {
  if (isSentence(row)) return false;
  return !row.comment && row.has(CellKind::Number) && !(startWithNumbers_ && row.kinds[0] == CellKind::Text);
}

std::size_t Rows::score(bool mayBeShort) const {
  std::size_t sum = 0;
  for (const Row& row : rows_) {
    if (isData(row) && (mayBeShort || row.cells.size() == usualWidth_)) sum += weightOf(row, delimiter_);
  }
  return sum;
}

}  // namespace camc::tables
