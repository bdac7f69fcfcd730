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
  std::vector<Row> samples;        // the data rows in the file's head

  std::size_t score = 0;
  Evidence evidence = Evidence::None;
  std::optional<TableFault> fault;  // why no column can be trusted
};

// The layouts that explain the head of a file best: none if it has no numbers, several if it can be cut several ways.
std::vector<Layout> bestLayouts(std::string_view head, const IsUnit& isUnit);

// The layout whose header is the first row to hold a name: for a header that does not look like one, or is not the
// first.
std::optional<Layout> layoutUnder(const Heading& name, std::string_view head, char delimiter, const IsUnit& isUnit);

}  // namespace camc::tables
