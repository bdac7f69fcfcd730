// Finds the column that a design asks for, by name or by position. If several layouts fit the file, all those that have
// such a column must agree on its cells, or the column is refused as ambiguous.
#pragma once

#include <list>
#include <string>
#include <variant>
#include <vector>

#include "runtime/tables/layout.h"
#include "runtime/tables/number.h"
#include "runtime/tables/table.h"
#include "runtime/tables/text.h"

namespace camc::tables {

struct FoundColumn {
  const Layout* layout = nullptr;
  std::size_t index = 0;
  std::string name;
  FileUnit unit;
  std::string cellUnit;  // as it is written after each number, if it is
  std::optional<TableFault> faultOfUnit;
};

struct FoundRecords {
  const Layout* layout = nullptr;
  std::vector<std::optional<FoundColumn>> columns;  // for each name
};

// The columns that it returns point into it, so it cannot be copied or moved.
class ColumnFinder {
 public:
  ColumnFinder(const Text& text, Content content, Mark mark, const IsUnit& isUnit);
  ColumnFinder(const ColumnFinder&) = delete;
  ColumnFinder& operator=(const ColumnFinder&) = delete;

  std::variant<FoundColumn, TableFault> find(const ColumnKey& key);
  std::variant<FoundRecords, TableFault> findRecords(std::span<const std::string> names);

  [[nodiscard]] std::span<const Layout> layouts() const { return layouts_; }

 private:
  using Outcome = std::variant<FoundColumn, TableFault>;

  Outcome byName(const std::string& name);
  [[nodiscard]] Outcome byPosition(std::size_t position) const;
  [[nodiscard]] Outcome agreed(std::vector<FoundColumn> candidates) const;
  [[nodiscard]] TableFault noSuchName(const std::string& name) const;
  [[nodiscard]] const Layout& likeliest() const;
  const Layout& keep(Layout layout);
  std::vector<const Layout*> layoutsUnder(const IsHeading& isWanted);
  void settleUnit(FoundColumn& found) const;

  std::string head_;
  Mark mark_;
  const IsUnit& isUnit_;
  Search search_;
  std::vector<Layout> layouts_;
  std::list<Layout> foundByName_;
};

}  // namespace camc::tables
