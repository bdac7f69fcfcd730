#include "runtime/tables/layout.h"

#include <fmt/core.h>

#include <algorithm>

#include "runtime/tables/header_rows.h"
#include "runtime/tables/number.h"
#include "runtime/tables/text.h"

namespace camc::tables {
namespace {

using Words = std::vector<std::string>;
using Index = std::optional<std::size_t>;

// Such as 65G or 6204-2RS, but not a date or a number.
bool isCode(std::string_view cell) {
  const auto isLetter = [](char c) { return (c >= 'A' && c <= 'Z') || static_cast<unsigned char>(c) >= 128; };
  return std::ranges::any_of(cell, isLetter) && cell.find(':') == std::string_view::npos &&
         kindOf(cell) == CellKind::NumberLike;
}

class LayoutFinder {
 public:
  LayoutFinder(const Rows& rows, const IsUnit& isUnit) : rows_(rows), all_(rows.all()), isUnit_(isUnit) {
    layout_.delimiter = rows.delimiter();
    layout_.startsWithNumbers = rows.startWithNumbers();
    layout_.hashNumbers = rows.hashNumbers();
    // Blanks and commas also occur inside numbers, so rows split at them must all have the same width. A header relaxes
    // that for commas.
    layout_.mayBeShort = !splitsAtBlanks(rows.delimiter()) && rows.delimiter() != ',';
    layout_.width = layout_.mayBeShort ? rows.greatestWidth() : rows.usualWidth();
    const auto isFullData = [&](const Row& row) {
      return rows.isData(row) &&
             (splitsAtBlanks(rows.delimiter()) ? row.cells.size() == layout_.width
                                               : row.cells.size() >= std::min<std::size_t>(2, layout_.width));
    };
    firstData_ = std::ranges::find_if(all_, isFullData) - all_.begin();
    layout_.firstRow = all_[firstData_].number;
  }

  Layout find() && {
    const Index header = searchUpwards();
    if (startsWithNumberedHeader() && !(header && namesAllOf(all_[*header], all_[firstData_]))) {
      adopt(firstData_);
    } else if (header) {
      adopt(topOfHeader(*header));
    } else if (const Index comment = commentAsHeader()) {
      adopt(topOfHeader(*comment));
    }
    return finish();
  }

  Layout underFirstRow() && {
    adopt(0);
    return finish();
  }

 private:
  [[nodiscard]] std::vector<Words> splitsOf(const Row& row) const {
    return splitsOfHeader(row.text, layout_.delimiter, isUnit_);
  }

  // A row's cells as a header, if it can be cut to the width of the data.
  [[nodiscard]] std::optional<Words> fitted(const Row& row) const {
    for (Words& cut : splitsOf(row)) {
      if (cut.size() == rows_.usualWidth()) return std::move(cut);
      if (cut.size() == rows_.greatestWidth() && !splitsAtBlanks(layout_.delimiter)) return std::move(cut);
    }
    return std::nullopt;
  }

  [[nodiscard]] Words cellsOf(const Row& row) const { return fitted(row).value_or(splitsOf(row).front()); }

  [[nodiscard]] bool hasUnits(const Row& row) const {
    const auto hasUnit = [&](const std::string& cell) { return !headingOf(cell, isUnit_).unit.empty(); };
    return std::ranges::any_of(splitsOf(row), [&](const Words& cut) { return std::ranges::any_of(cut, hasUnit); });
  }

  [[nodiscard]] bool isWords(const Row& row) const {
    if (row.cells.size() == 1 && row.kinds[0] == CellKind::NumberLike) return layout_.width > 1;  // a date as a title
    if (!row.has(CellKind::Text)) return false;
    if (rows_.isSentence(row)) return true;
    if (splitsAtBlanks(layout_.delimiter) && row.cells.size() != rows_.usualWidth()) return true;
    return !row.has(CellKind::Number) && row.kinds[0] != CellKind::NumberLike;
  }

  // A header of the wrong width is still the header, so that the rows below are refused for not matching it.
  [[nodiscard]] bool isHeader(const Row& row, bool adjoinsData) const {
    if (fitted(row)) return true;
    const bool delimited = !splitsAtBlanks(layout_.delimiter) && row.cells.size() > 1;
    if (delimited && (adjoinsData || row.cells.size() > rows_.usualWidth())) return true;
    return (adjoinsData || delimited) && hasUnits(row);
  }

  // Searches upwards from the data for the header. Rows directly above the data that are not words become data too.
  Index searchUpwards() {
    bool pastBlank = false, pastTitle = false;
    for (std::size_t i = firstData_; i-- > 0;) {
      const Row& row = all_[i];
      if (row.comment) continue;
      if (isBlankOrRule(row.cells)) {
        if (pastTitle) break;
        pastBlank = true;
      } else if (isWords(row)) {
        if (isHeader(row, !pastBlank && !pastTitle)) return i;
        pastTitle = true;
      } else if (!pastBlank && !pastTitle) {
        if (hasNamesBesideSettings(row)) return i;
        layout_.firstRow = row.number;
      } else if (!pastTitle && hasSamplesBesideSetting(row)) {
        layout_.firstRow = row.number;
      } else if (row.kinds[0] == CellKind::Text && std::ranges::none_of(row.cells[0], isDigit)) {
        break;  // a block of settings
      }
    }
    return std::nullopt;
  }

  // A row's cells in the columns that the data fill. Oscilloscopes write settings to the right of those.
  [[nodiscard]] Words cellsOverData(const Row& row) const {
    Words cells = cellsOf(row);
    cells.resize(all_[firstData_].filledWidth());
    return cells;
  }

  // As in "Time,Force,,Gain,2".
  [[nodiscard]] bool hasNamesBesideSettings(const Row& row) const {
    if (splitsAtBlanks(layout_.delimiter) || !rows_.startWithNumbers()) return false;
    const Words cells = cellsOverData(row);
    return std::ranges::all_of(cells, [](const std::string& cell) { return kindOf(cell) == CellKind::Text; }) &&
           !holdsUnits(cells, Quorum::Most, isUnit_);
  }

  // As in "Record Length,2500,,0.001,1.5", above rows like ",,,0.002,2.5".
  [[nodiscard]] bool hasSamplesBesideSetting(const Row& row) const {
    const Row& data = all_[firstData_];
    if (data.cells.size() != row.cells.size() || !data.cell(0).empty() || !data.cell(1).empty()) return false;
    for (std::size_t i = 0; i < data.kinds.size(); ++i) {
      if (data.kinds[i] == CellKind::Number && row.kinds[i] != CellKind::Number) return false;
    }
    return true;
  }

  [[nodiscard]] bool startsWithNumberedHeader() const {
    const Row& first = all_[firstData_];
    const auto below = std::span(all_).subspan(firstData_ + 1);
    const auto second = std::ranges::find_if(below, [&](const Row& row) { return rows_.isData(row); });
    return first.number == layout_.firstRow && isNumberedHeader(first) && second != below.end() &&
           !second->cells[0].empty();
  }

  [[nodiscard]] Index commentAsHeader() const {
    for (std::size_t i = firstData_; i-- > 0;) {
      if (isBlankOrRule(all_[i].cells)) continue;
      if (!all_[i].comment) break;
      if (isWords(all_[i]) && fitted(all_[i])) return i;
    }
    return std::nullopt;
  }

  // The row that could hold the names for the one at `index`.
  [[nodiscard]] Index headerAbove(std::size_t index) const {
    for (std::size_t i = index; i-- > 0;) {
      const Row& row = all_[i];
      if (isBlankOrRule(row.cells) || (row.comment && !all_[index].comment)) continue;
      return isWords(row) && fitted(row) && row.comment == all_[index].comment ? Index(i) : std::nullopt;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool namesAllOf(const Row& upper, const Row& lower) const {
    const Words names = cellsOf(upper), cells = cellsOf(lower);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (!cells[i].empty() && (i >= names.size() || (names[i].empty() && i > 0))) return false;
    }
    return true;
  }

  [[nodiscard]] bool isUnitsOf(const Row& header, const Row& row) const {
    if (rows_.isData(row) || (splitsAtBlanks(layout_.delimiter) && !fitted(row))) return false;
    return namesAllOf(header, row) && looksLikeUnits(cellsOf(row), isUnit_);
  }

  // The row of words nearest the data may hold units, or be a mistyped first row of data. The names are then above it.
  [[nodiscard]] std::size_t topOfHeader(std::size_t nearest) const {
    const Index above = headerAbove(nearest);
    if (!above) return nearest;
    const Row& upper = all_[*above];
    const Row& lower = all_[nearest];
    const Index top = headerAbove(*above);
    const bool unitsAbove = top && isUnitsOf(all_[*top], upper) && !namesUnitSetting(all_[*top].cells[0]);
    // Under a row of units, "Min" is a minimum and not a minute.
    if (isUnitsOf(upper, lower) && !(unitsAbove && holdsStatistics(cellsOf(lower)))) return *above;
    if (unitsAbove) return *top;
    const bool mayBeBadData = upper.next == lower.number && namesAllOf(upper, lower) && !hasUnits(lower);
    const bool oneWord = layout_.width == 1 && upper.cells[0].find(' ') == std::string_view::npos;
    return mayBeBadData && (hasUnits(upper) || oneWord || !rows_.startWithNumbers()) ? *above : nearest;
  }

  void adopt(std::size_t index) {
    const Row& header = all_[index];
    const Words cells = cellsOf(header);
    layout_.headerRow = header.number;
    if (!fitted(header) && !mayDifferInWidth(header)) {
      layout_.fault = misfit(header);
      return;
    }
    for (const std::string& cell : cells) layout_.headings.push_back(headingOf(cell, isUnit_));
    layout_.width = cells.size();
    layout_.mayBeShort = !splitsAtBlanks(layout_.delimiter);
    layout_.evidence = evidenceOf(header);
    takeUnitsBelow(index);
  }

  // Whether a header of another width than the data can be used. If it is too narrow, the scan refuses the rows. If it
  // is too wide, it names empty columns, unless a comma inside a heading, as in "time, s,force", has shifted the names.
  [[nodiscard]] bool mayDifferInWidth(const Row& header) const {
    if (splitsAtBlanks(layout_.delimiter) || header.cells.size() == 1) return false;
    return layout_.delimiter != ',' || header.cells.size() < rows_.usualWidth() || !spacesItsCommas(header);
  }

  [[nodiscard]] static bool spacesItsCommas(const Row& row) { return row.text.find(", ") != std::string_view::npos; }

  [[nodiscard]] TableFault misfit(const Row& header) const {
    return {
        fmt::format("the header in row {} does not divide into the {} columns of row {}", header.number,
                    rows_.usualWidth(), all_[firstData_].number),
        "give each column one heading, in quotes if it holds the delimiter; if the row is a title, start it with #"};
  }

  [[nodiscard]] Evidence evidenceOf(const Row& header) const {
    if (layout_.delimiter == oneColumn) {
      const Heading& heading = layout_.headings[0];
      const bool mayBeTwoNames = heading.name.size() == 1 && spacesItsCommas(header);  // "S, N"
      const bool isName =
          heading.unit.empty() ? heading.text.find_first_of(", ") == std::string_view::npos : !mayBeTwoNames;
      return isName && !(header.comment && heading.unit.empty()) ? Evidence::Strong : Evidence::None;
    }
    if (header.comment || layout_.width < rows_.usualWidth()) return Evidence::None;
    if (splitsAtBlanks(layout_.delimiter)) return Evidence::Some;
    return spacesItsCommas(header) && !spacesItsCommas(all_[firstData_]) ? Evidence::None : Evidence::Strong;
  }

  void takeUnitsBelow(std::size_t header) {
    for (std::size_t i = header + 1; i < all_.size(); ++i) {
      const Row& row = all_[i];
      if (isBlankOrRule(row.cells) && row.text != "\"\"") continue;
      if (layout_.units.empty() && isUnitsOf(all_[header], row)) {
        takeUnits(cellsOf(row));
      } else if (!row.comment) {
        layout_.firstRow = row.number;
        return;
      }
    }
  }

  void takeUnits(const Words& cells) {
    for (const std::string& cell : cells) layout_.units.push_back(unitInCell(cell, isUnit_));
    layout_.units.resize(layout_.width);
    for (std::size_t i = 0; i < layout_.width; ++i) {
      // A heading that is merged over both rows of a workbook's header appears in each.
      if (labelsUnits(layout_.units[i]) ||
          (i < cells.size() && cells[i].size() > 1 && cells[i] == layout_.headings[i].text)) {
        layout_.units[i].clear();
      }
    }
  }

  // The rows from where the data are taken to start.
  [[nodiscard]] std::span<const Row> body() const {
    return {std::ranges::lower_bound(all_, layout_.firstRow, {}, &Row::number), all_.end()};
  }

  void findSideColumns() {
    if (!rows_.startWithNumbers() || body().empty() || body()[0].kinds[0] != CellKind::Text) return;
    std::size_t empty = layout_.width;
    for (const Row& row : body()) {
      if (!rows_.isData(row)) continue;
      const auto filled = std::ranges::find_if_not(row.cells, &std::string_view::empty);
      empty = std::min<std::size_t>(empty, filled - row.cells.begin());
    }
    if (empty > 1 && empty < layout_.width) layout_.sideColumns = empty;
  }

  // Moves the start of the data past the rest of a header of several rows. A row that is not recognised is passed over
  // only if a recognised one lies below it, or a setting above it.
  void passRestOfHeader() {
    const bool named = !layout_.headings.empty();
    const Quorum quorum = rows_.startWithNumbers() ? Quorum::One : Quorum::Most;
    bool inSettings = false;
    for (const Row& row : body()) {
      if (row.comment || isBlankOrRule(row.cells)) continue;
      if (rows_.isData(row)) return;
      const Words cells = cellsOverData(row);
      const bool fits = named && (!splitsAtBlanks(layout_.delimiter) || fitted(row));
      const bool labelled = rows_.startWithNumbers() && layout_.width > 1 && row.kinds[0] == CellKind::Text;
      if (fits && layout_.units.empty() && holdsUnits(cells, quorum, isUnit_)) {
        takeUnits(cells);
      } else if (labelled && (inSettings || namesSetting(row.cells[0]))) {
        inSettings = true;
      } else if (layout_.units.empty() || !rows_.startWithNumbers() || !holdsDescriptions(cells)) {
        if (labelled) continue;
        return;
      }
      layout_.firstRow = row.next;
    }
  }

  void describeSamples() {
    std::vector<std::size_t> numbers(layout_.width);
    for (const Row& row : body()) {
      const bool labelled = !row.comment && row.kinds[0] == CellKind::Text;
      if (labelled && layout_.samples.empty()) ++layout_.labelledRowsAtTop;
      if (!rows_.isData(row)) continue;
      layout_.samples.push_back(row);
      layout_.startsWithCodes = layout_.startsWithCodes || isCode(row.cells[0]);
      for (std::size_t i = 0; i < std::min(layout_.width, row.kinds.size()); ++i) {
        if (row.kinds[i] == CellKind::Number) ++numbers[i];
      }
    }
    layout_.alwaysNumbers.reserve(numbers.size());
    for (const std::size_t count : numbers) layout_.alwaysNumbers.push_back(count == layout_.samples.size());
  }

  Layout finish() {
    findSideColumns();
    if (layout_.sideColumns == 0 && !layout_.fault) passRestOfHeader();
    describeSamples();
    layout_.warning = doubtAboutFirstRow(layout_);
    layout_.head = all_;
    layout_.score = rows_.score(layout_.mayBeShort);
    return std::move(layout_);
  }

  const Rows& rows_;
  const std::vector<Row>& all_;
  const IsUnit& isUnit_;
  std::size_t firstData_ = 0;
  Layout layout_;
};

// Excel's "sep=;" in the first row.
std::optional<char> declaredDelimiter(std::string_view head) {
  if (head.starts_with('"')) head.remove_prefix(1);
  if (head.size() < 5 || folded(head.substr(0, 4)) != "sep=") return std::nullopt;
  if (head[4] == '"' || static_cast<unsigned char>(head[4]) >= 128 || endsLine(head[4])) return std::nullopt;
  return head[4];
}

Rows rowsOf(const Search& search, char delimiter, std::size_t firstRow) {
  return {search.head, delimiter, firstRow, search.content == Content::Quantities ? &search.isUnit : nullptr};
}

std::optional<Layout> layoutWith(const Search& search, char delimiter, std::size_t firstRow) {
  if (!splitsAtBlanks(delimiter) && delimiter != oneColumn && search.head.find(delimiter) == std::string_view::npos)
    return std::nullopt;
  const Rows rows = rowsOf(search, delimiter, firstRow);
  if (rows.usualWidth() == 0) return std::nullopt;
  return LayoutFinder(rows, search.isUnit).find();
}

bool holdsHeading(const Row& row, char delimiter, const IsHeading& isWanted, const IsUnit& isUnit) {
  const auto fits = [&](const std::string& cell) { return isWanted(headingOf(cell, isUnit)); };
  return std::ranges::any_of(splitsOfHeader(row.text, delimiter, isUnit),
                             [&](const Words& cells) { return std::ranges::any_of(cells, fits); });
}

}  // namespace

std::vector<std::string> Layout::names() const {
  std::vector<std::string> all;
  for (const Heading& heading : headings) {
    if (!heading.name.empty()) all.push_back(heading.name);
  }
  return all;
}

std::string Layout::describe(std::size_t column) const {
  const bool named = column < headings.size() && !headings[column].name.empty();
  return "column " + (named ? quotation(headings[column].name) : std::to_string(column + 1));
}

std::vector<Layout> bestLayouts(const Search& search) {
  std::vector<Layout> layouts;
  if (search.content == Content::Words) return layouts;
  const auto consider = [&](char delimiter, std::size_t firstRow) {
    if (auto layout = layoutWith(search, delimiter, firstRow)) layouts.push_back(std::move(*layout));
  };
  if (const auto known = search.delimiter ? search.delimiter : declaredDelimiter(search.head)) {
    const std::size_t firstRow = search.delimiter ? 1 : 2;
    consider(*known, firstRow);
    if (layouts.empty()) consider(oneColumn, firstRow);
    return layouts;
  }
  for (const char delimiter : {';', '\t', '|', ',', blanks, wideBlanks, oneColumn}) consider(delimiter, 1);
  if (layouts.empty()) return layouts;
  const std::size_t best = std::ranges::max_element(layouts, {}, &Layout::score)->score;
  // These delimiters never occur inside a number, so they win even if another explains up to twice as many rows.
  for (Layout& layout : layouts) {
    if (std::string_view(";\t|").find(layout.delimiter) != std::string_view::npos && 2 * layout.score >= best)
      return {std::move(layout)};
  }
  std::erase_if(layouts, [&](const Layout& layout) { return layout.score < best; });
  return layouts;
}

std::optional<Layout> layoutUnder(const IsHeading& isWanted, const Search& search, char delimiter) {
  const Rows whole = rowsOf(search, delimiter, 1);
  for (const bool inComment : {false, true}) {
    for (const Row& row : whole.all()) {
      if (row.comment != inComment || whole.isData(row)) continue;
      if (!holdsHeading(row, delimiter, isWanted, search.isUnit)) continue;
      const Rows below = rowsOf(search, delimiter, row.number);
      if (below.usualWidth() == 0) return std::nullopt;
      Layout layout = LayoutFinder(below, search.isUnit).underFirstRow();
      layout.head = whole.all();
      return layout;
    }
  }
  return std::nullopt;
}

std::optional<Layout> layoutOfWords(const IsHeading& isWanted, const Search& search) {
  const auto known = search.delimiter ? search.delimiter : declaredDelimiter(search.head);
  for (const char delimiter : known ? std::string{*known, oneColumn} : std::string{';', '\t', '|', ',', oneColumn}) {
    const Rows rows = rowsOf(search, delimiter, 1);
    for (const Row& row : rows.all()) {
      if (row.comment || (row.cells.size() == 1 && delimiter != oneColumn)) continue;
      Layout layout{.delimiter = delimiter,
                    .width = row.cells.size(),
                    .mayBeShort = true,
                    .startsWithNumbers = false,
                    .headerRow = row.number,
                    .firstRow = row.next};
      for (const std::string_view cell : row.cells) layout.headings.push_back(headingOf(cell, search.isUnit));
      const auto isDividedBelow = [&](const Row& other) { return other.number > row.number && other.cells.size() > 1; };
      if (std::ranges::none_of(layout.headings, isWanted)) continue;
      if (delimiter == oneColumn || std::ranges::any_of(rows.all(), isDividedBelow)) return layout;
    }
  }
  return std::nullopt;
}

}  // namespace camc::tables
