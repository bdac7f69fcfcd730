// Where a file's header, units and data are, supposing one delimiter.
//
// The data starts at the first row that looks like data, and the header is sought upwards from there. Everything below
// the header counts as data, so that a spoilt first row is refused, not taken for a title.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "runtime/tables/heading.h"
#include "runtime/tables/rows.h"
#include "runtime/tables/table.h"

namespace camc::tables {

// How much a header that fits says for its delimiter.
enum class Support { None, Some, Strong };

struct Layout {
  char delimiter = oneColumn;
  std::size_t width = 0;
  bool mayBeShort = false;  // whether a row's cells can be told apart when some are lacking
  bool startsWithFigures = true;
  bool hashNumbers = false;

  std::size_t headerRow = 0;       // 0 if there is none
  std::vector<Heading> headings;   // `width` of them, or none
  std::vector<std::string> units;  // likewise, from a row of units
  std::size_t firstRow = 0;        // of the data
  std::vector<Row> samples;        // the data rows in the file's head

  std::size_t score = 0;
  Support support = Support::None;
  std::optional<TableFault> fault;  // why no column can be trusted
};

// The layouts that explain the head of a file best: none if it has no numbers, several if it can be cut several ways.
std::vector<Layout> bestLayouts(std::string_view head, const IsUnit& isUnit);

// The layout whose header is the first row to hold a name: for a header that does not look like one, or is not the
// first.
std::optional<Layout> layoutUnder(const Heading& name, std::string_view head, char delimiter, const IsUnit& isUnit);

}  // namespace camc::tables
