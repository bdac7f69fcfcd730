// Turns the XML of one sheet into tab-separated text, with a line for each row and a cell for each column, so that row
// numbers and positions are the same as in the spreadsheet.
#pragma once

#include <string>
#include <vector>

#include "runtime/tables/archive.h"
#include "runtime/tables/cell_format.h"

namespace camc::tables {

// What a workbook's sheets have in common.
struct SharedParts {
  std::vector<std::string> strings;
  std::vector<CellFormat> formats;  // for each style
  bool daysFrom1904 = false;
  bool calculatesOnLoad = false;  // set by programs that write formulas without working them out
};

// Collects the text of a string, which may come in several runs, and have a phonetic guide that is no part of it.
class StringRuns {
 public:
  void open(std::string_view element);
  void close(std::string_view element);
  void text(std::string_view piece);
  std::string take();  // as a cell of tab-separated text

 private:
  std::string text_;
  bool inText_ = false, inGuide_ = false;
};

// The text may not grow beyond `mostBytes`.
std::string sheetAsText(Archive& archive, const std::string& part, const SharedParts& shared, std::size_t mostBytes);

std::optional<std::size_t> wholeNumberIn(std::string_view text);

}  // namespace camc::tables
