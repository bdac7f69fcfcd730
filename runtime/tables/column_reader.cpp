#include "runtime/tables/column_reader.h"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

namespace camc::tables {
namespace {

constexpr const char* mendGap =
    R"(correct the row, or add `gaps = "interpolate"` to fill such gaps or `gaps = "skip"` to leave them out)";

const char* wordFor(Mark mark) { return mark == Mark::Comma ? "comma" : "point"; }

RowFault gapAtEnd(const char* row, const std::string& column, const char* side) {
  return {row, fmt::format("has a gap in {}, with no number {} it to interpolate from", column, side),
          R"(start the row with # to leave it out, or write `gaps = "skip"`)"};
}

}  // namespace

RowFault uncalculatedFormula(const char* row, const std::string& where) {
  return {row, fmt::format("has a formula in {} that was saved without its value", where),
          "open the workbook in a spreadsheet, let it recalculate, and save it"};
}
ColumnReader::ColumnReader(const Text& text, const Layout& layout, WantedColumn column, Mark mark, Gaps gaps)
    : text_(&text),
      layout_(&layout),
      index_(column.index),
      cellUnit_(std::move(column.cellUnit)),
      gaps_(gaps),
      mark_(mark),
      expected_(mark == Mark::Unknown ? Mark::Point : mark),
      fastPath_(cellUnit_.empty()) {}

// Whether a cell adds nothing to what is known of the decimal mark: it is whole, or ambiguous like an earlier one.
bool ColumnReader::saysNothingOfMark(std::string_view plainCell) const {
  if (plainCell.starts_with('-')) plainCell.remove_prefix(1);
  const std::size_t whole = std::ranges::find_if_not(plainCell, isDigit) - plainCell.begin();
  if (whole == plainCell.size()) return true;
  const Example& earlier = expected_ == Mark::Comma ? ambiguousComma_ : ambiguousPoint_;
  return earlier.row != nullptr && whole >= 1 && whole <= 3 && plainCell[0] != '0' && plainCell.size() == whole + 4 &&
         plainCell[whole] == static_cast<char>(expected_) && std::ranges::all_of(plainCell.substr(whole + 1), isDigit);
}

void ColumnReader::takeSlowly(std::string_view cell, const char* row) {
  if (cell.empty() && gap_) return;
  std::string decoded = text_->decode(cell);
  const auto quantity = cellUnit_.empty() ? std::nullopt : quantityIn(decoded);
  if (quantity && quantity->unit == cellUnit_) {
    cell = quantity->numberWithin(cell);
    decoded = text_->decode(cell);
  } else if (quantity || (!cellUnit_.empty() && kindOf(decoded) == CellKind::Number)) {
    refuse({row,
            fmt::format("has {} in {}, where the other numbers are followed by {}", quotation(text_->shown(cell)),
                        name(), quotation(cellUnit_)),
            "write the same unit after every number of the column"});
    return;
  }
  const auto number = readNumber(decoded, mark_);
  if (!number && (kindOf(decoded) == CellKind::Empty || (gaps_ != Gaps::Refuse && marksGap(decoded)))) {
    takeGap(tidied(decoded), row);
  } else if (!number) {
    refuse(whyNoNumber(decoded, row));
  } else if (gap_) {
    refuse(*gap_);
  } else {
    takeNumber(*number, {row, cell});
  }
}

// A gap that is to be interpolated is held as NaN until the end.
void ColumnReader::takeGap(std::string_view cell, const char* row) {
  if (gaps_ == Gaps::Refuse) {
    if (!gap_) gap_ = {row, fmt::format("has a gap in {}", name()), mendGap};
    fastPath_ = false;
  } else if (gaps_ == Gaps::Interpolate && values_.empty()) {
    if (!gap_) gap_ = gapAtEnd(row, name(), "before");
    fastPath_ = false;
  } else if (gaps_ == Gaps::Interpolate) {
    if (!cell.empty()) {
      markedGapAtEnd_ = row;
      markedGapIndex_ = values_.size();
    }
    values_.push_back(std::numeric_limits<double>::quiet_NaN());
  }
}

void ColumnReader::fillGaps() {
  if (gaps_ != Gaps::Interpolate || fault_) return;
  while (!values_.empty() && std::isnan(values_.back())) values_.pop_back();
  if (markedGapAtEnd_ != nullptr && markedGapIndex_ >= values_.size()) {
    refuse(gapAtEnd(markedGapAtEnd_, name(), "after"));
  }
  for (std::size_t before = 0, after = 1; after < values_.size(); ++after) {
    if (std::isnan(values_[after])) continue;
    for (std::size_t i = before + 1; i < after; ++i) {
      values_[i] = std::lerp(values_[before], values_[after],
                             static_cast<double>(i - before) / static_cast<double>(after - before));
    }
    before = after;
  }
}

void ColumnReader::takeNumber(const Number& number, Example example) {
  values_.push_back(number.value);
  if (mark_ != Mark::Unknown || number.mark == Mark::Unknown) return;
  expected_ = number.mark;
  if (!number.ambiguous) {
    mark_ = number.mark;
    proof_ = example;
  } else if (ambiguous(number.mark).row == nullptr) {
    ambiguous(number.mark) = example;
  }
}

RowFault ColumnReader::whyNoNumber(const std::string& cell, const char* row) const {
  const std::string found = fmt::format("has {} in {}", quotation(cell), name());
  if (readNumber(cell, Mark::Unknown)) {
    if (proof_.row == nullptr) {
      return {row, fmt::format("{}, but the decimal mark is a {}", found, wordFor(mark_)),
              "correct the cell, or `decimal`"};
    }
    return {row,
            fmt::format("{}, but row {} has {}, with a decimal {}", found, text_->rowAt(proof_.row),
                        quotation(text_->decode(proof_.cell)), wordFor(mark_)),
            "use one decimal mark throughout"};
  }
  if (!layout_->headings.empty() && tidied(cell) == layout_->headings[index_].text) {
    return {row, "repeats the heading of " + name() + ", in a header that differs from the first",
            "keep each table in a file of its own"};
  }
  if (cell == uncalculatedCell) return uncalculatedFormula(row, name());
  if (isOverflow(cell)) {
    return {row, found + ", which is how a spreadsheet shows a number that is too wide",
            "widen the column, and save the file again"};
  }
  if (marksGap(cell)) return {row, found + ", which is not a number", mendGap};
  return {row, found + ", which is not a number", mendRow};
}

void ColumnReader::takeNote(std::string_view note, const char* row) {
  if (!gap_) gap_ = {row, fmt::format("has the text {} inside {}", quotation(text_->decode(note)), name()), mendRow};
  fastPath_ = false;
}

void ColumnReader::refuse(RowFault fault) {
  if (!fault_) fault_ = std::move(fault);
  fastPath_ = false;
}

void ColumnReader::warn(const RowFault& warning) {
  if (!warning_) warning_ = warning;
}

bool ColumnReader::canAppend(const ColumnReader& rest) const {
  if (fault_) return true;
  const bool marksAgree = mark_ == rest.mark_ || mark_ == Mark::Unknown || rest.mark_ == Mark::Unknown;
  const bool restStartsInGap = gaps_ == Gaps::Interpolate && rest.gap_;
  return marksAgree && !rest.fault_ && !restStartsInGap && (!gap_ || rest.values_.empty());
}

void ColumnReader::append(ColumnReader& rest) {
  if (fault_) return;
  if (rest.warning_) warn(*rest.warning_);
  if (rest.markedGapAtEnd_ != nullptr) {
    markedGapAtEnd_ = rest.markedGapAtEnd_;
    markedGapIndex_ = values_.size() + rest.markedGapIndex_;
  }
  values_.insert(values_.end(), rest.values_.begin(), rest.values_.end());
  rest.values_ = std::vector<double>();
  if (mark_ == Mark::Unknown) mark_ = rest.mark_;
  for (const Mark mark : {Mark::Point, Mark::Comma}) {
    if (ambiguous(mark).row == nullptr) ambiguous(mark) = rest.ambiguous(mark);
  }
}

std::optional<Mark> ColumnReader::settleMark() {
  if (fault_ || (ambiguousPoint_.row == nullptr && ambiguousComma_.row == nullptr)) return std::nullopt;
  const Mark mark = mark_ != Mark::Unknown ? mark_ : markFromContext();
  if (mark != Mark::Unknown) return ambiguous(otherThan(mark)).row != nullptr ? std::optional(mark) : std::nullopt;

  const Mark seen = ambiguousComma_.row != nullptr ? Mark::Comma : Mark::Point;
  const std::string cell = text_->decode(ambiguous(seen).cell);
  refuse({ambiguous(seen).row,
          fmt::format("has {} in {}, which can be read two ways: as {} or as {}", quotation(cell), name(),
                      readNumber(cell, seen)->value, readNumber(cell, otherThan(seen))->value),
          fmt::format(R"(add `decimal = "{}"` for the first, or `decimal = "{}"` for the second)",
                      static_cast<char>(seen), static_cast<char>(otherThan(seen)))});
  return std::nullopt;
}

// Infers the decimal mark from the other columns, when every cell of this one that has a mark is ambiguous, like 1,600.
// Taking the mark for a thousands separator changes a value a thousandfold, so that is done in one case only: a quoted
// comma in a comma-separated file that has decimal points elsewhere.
Mark ColumnReader::markFromContext() const {
  if (ambiguousPoint_.row != nullptr && ambiguousComma_.row != nullptr) return Mark::Unknown;
  bool points = false, commas = false, bareHundreds = false;
  for (const Row& row : layout_->samples) {
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      const auto number = readNumber(row.cells[i], Mark::Unknown);
      if (!number || number->ambiguous) continue;
      points = points || number->mark == Mark::Point;
      commas = commas || number->mark == Mark::Comma;
      bareHundreds = bareHundreds || (i == index_ && std::abs(number->value) >= 100);
    }
  }
  if (ambiguousComma_.row != nullptr) {
    if (commas && !points) return Mark::Comma;
    return points && !commas && layout_->delimiter == ',' ? Mark::Point : Mark::Unknown;
  }
  // Files with semicolons usually have decimal commas, and 1.250 next to 950 probably means 1250.
  const bool suspect = layout_->delimiter == ';' || (bareHundreds && layout_->delimiter != ',');
  return commas || (suspect && !points) ? Mark::Unknown : Mark::Point;
}

}  // namespace camc::tables
