// One table's text, which is a whole text file or a sheet of a workbook, and the columns that have been read from it.
#pragma once

#include <map>

#include "runtime/tables/column_finder.h"
#include "runtime/tables/scan.h"
#include "runtime/tables/text.h"

namespace camc::tables {

class Sheet {
 public:
  // `options` must outlive it.
  Sheet(Text text, const TableOptions& options);

  // Finding looks only at the first rows, so that it can be tried on every sheet of a workbook.
  std::variant<FoundColumn, TableFault> find(const ColumnKey& key);
  std::variant<FoundRecords, TableFault> findRecords(std::span<const std::string> names);

  // The `expected` columns are read in the same pass, for later calls.
  std::variant<Column, TableFault> read(const FoundColumn& found, Accept accept, std::span<const ColumnKey> expected);
  [[nodiscard]] std::variant<Records, TableFault> read(const FoundRecords& found) const;

  std::variant<Grid, TableFault> grid();

 private:
  using Place = std::pair<const Layout*, std::size_t>;

  ColumnFinder& finderOf(Content content);
  void blameFormulas(TableFault& fault) const;
  void scan(const FoundColumn& found, std::span<const ColumnKey> expected);

  Text text_;
  const TableOptions& options_;
  Mark mark_;
  std::map<Content, ColumnFinder> finders_;
  std::map<Place, Scanned> scanned_;
  std::optional<std::variant<Grid, TableFault>> grid_;
};

}  // namespace camc::tables
