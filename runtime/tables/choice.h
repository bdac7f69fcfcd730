// Finds the column that a design asks for. Where a file can be cut in several ways, all the ways that have such a
// column must give the same cells.
#pragma once

#include <list>
#include <string>
#include <variant>
#include <vector>

#include "runtime/tables/layout.h"
#include "runtime/tables/number.h"
#include "runtime/tables/table.h"

namespace camc::tables {

struct Choice {
  const Layout* layout = nullptr;
  std::size_t index = 0;
  std::string name, unit;
};

// Choices and layouts point into it.
class Chooser {
 public:
  Chooser(std::string head, Mark mark, IsUnit isUnit);
  Chooser(const Chooser&) = delete;
  Chooser& operator=(const Chooser&) = delete;

  std::variant<Choice, TableFault> choose(const ColumnKey& key);

 private:
  using Outcome = std::variant<Choice, TableFault>;

  Outcome byName(const std::string& name);
  [[nodiscard]] Outcome byPosition(std::size_t position) const;
  [[nodiscard]] Outcome agreed(std::vector<Choice> choices) const;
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
