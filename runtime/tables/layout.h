// Finds a file's header, units and data, for each delimiter that it might have.
//
// The first row that looks like data is found first, and the header is sought upwards from there. Every row below the
// header then counts as data, so that a mistyped first row is refused instead of being skipped as a title.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "runtime/tables/heading.h"
#include "runtime/tables/rows.h"
#include "runtime/tables/table.h"

namespace camc::tables {

// How strongly the header confirms a layout's delimiter.
enum class Evidence { None, Some, Strong };

struct Layout {
  char delimiter = oneColumn;
  std::size_t width = 0;
  bool mayBeShort = false;  // whether a row may lack its last cells without making the rest ambiguous
  bool startsWithNumbers = true;
  bool hashNumbers = false;

  std::size_t headerRow = 0;       // 0 if there is none
  std::vector<Heading> headings;   // `width` of them, or none
  std::vector<std::string> units;  // likewise, from a row of units
  std::size_t firstRow = 0;        // of the data
  std::vector<Row> head;           // the file's first rows
  std::vector<Row> samples;        // those of them that are data

  // What the samples show, by which a row that starts with a word is judged.
  std::vector<bool> alwaysNumbers;    // for each column
  bool startsWithCodes = false;       // such as 65G, among which a word is no surprise
  std::size_t labelledRowsAtTop = 0;  // before the first sample
  std::size_t sideColumns = 0;        // at the left, where an oscilloscope lists its settings beside the samples

  std::size_t score = 0;
  Evidence evidence = Evidence::None;
  std::optional<TableFault> fault;  // why no column can be trusted
  std::optional<TableFault> warning;

  [[nodiscard]] std::vector<std::string> names() const;
  [[nodiscard]] std::string describe(std::size_t column) const;  // "column `force`", or "column 2"
};

// What makes a row data: a plain number, a number that may have a unit after it, or any word.
enum class Content { Numbers, Quantities, Words };

// The head of a file, and what is sought in it.
struct Search {
  std::string_view head;
  std::optional<char> delimiter;  // if it is known
  Content content = Content::Numbers;
  const IsUnit& isUnit;
};

// The layouts that explain the head of a file best: none if it has no numbers, several if it can be cut several ways.
std::vector<Layout> bestLayouts(const Search& search);

using IsHeading = std::function<bool(const Heading&)>;

// The layout whose header is the first row to hold a name: for a header that does not look like one, or is not the
// first.
std::optional<Layout> layoutUnder(const IsHeading& isWanted, const Search& search, char delimiter);

// Likewise for a table that has no numbers. Only a header shows where such a table is, and what divides its cells.
std::optional<Layout> layoutOfWords(const IsHeading& isWanted, const Search& search);

}  // namespace camc::tables
