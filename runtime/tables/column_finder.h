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

namespace camc::tables {

struct FoundColumn {
  const Layout* layout = nullptr;
  std::size_t index = 0;
  std::string name, unit;
};

// The columns that it returns point into it, so it cannot be copied or moved.
class ColumnFinder {
 public:
  ColumnFinder(std::string head, Mark mark, IsUnit isUnit);
  ColumnFinder(const ColumnFinder&) = delete;
  ColumnFinder& operator=(const ColumnFinder&) = delete;

  std::variant<FoundColumn, TableFault> find(const ColumnKey& key);

 private:
  using Outcome = std::variant<FoundColumn, TableFault>;

  Outcome byName(const std::string& name);
  [[nodiscard]] Outcome byPosition(std::size_t position) const;
  [[nodiscard]] Outcome agreed(std::vector<FoundColumn> candidates) const;
  [[nodiscard]] TableFault noSuchName(const std::string& name) const;
  [[nodiscard]] const Layout& likeliest() const;
  const Layout& keep(Layout layout);

  std::string head_;
  Mark mark_;
  IsUnit isUnit_;
  std::vector<Layout> layouts_;
  std::list<Layout> foundByName_;
};

}  // namespace camc::tables
