// Opens an .xlsx workbook, and gives each of its sheets as tab-separated text. The sheet is then read like any text
// file, so that the rules for titles, headers, units and gaps exist only once.
#pragma once

#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "runtime/tables/worksheet.h"

namespace camc::tables {

// Also true for the kinds of workbook that cannot be read, so that open() can say which it is.
bool isWorkbook(std::string_view bytes);

class Workbook {
 public:
  static std::variant<std::unique_ptr<Workbook>, TableFault> open(Bytes bytes, std::size_t mostUnpacked);

  // In the order of their tabs. There is at least one.
  [[nodiscard]] const std::vector<std::string>& sheetNames() const { return names_; }
  std::variant<std::string, TableFault> textOf(std::size_t sheet);

 private:
  Workbook(Bytes bytes, std::size_t mostUnpacked);

  Archive archive_;
  std::size_t mostText_, textMade_ = 0;
  std::vector<std::string> names_, parts_;  // the part is empty for a chart
  SharedParts shared_;
};

}  // namespace camc::tables
