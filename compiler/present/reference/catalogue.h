// All that is public in the standard library, by subject.
#pragma once

#include <string>
#include <vector>

#include "compiler/present/reference/item.h"

namespace camc::reference {

// One file of the library.
struct Subject {
  std::string name;
  std::vector<std::string> paragraphs;
  std::vector<Item> items;
};

// The dimensions that are alike, and the units that measure them.
struct Measure {
  std::vector<std::string> dimensions;
  std::string shownIn;
  std::vector<std::pair<std::string, double>> units;  // each with its size in `shownIn`
};

struct Catalogue {
  std::vector<Subject> subjects;
  std::vector<Measure> measures;  // the first is that of plain numbers
};

// Call it within elaborate::onLargeStack.
Catalogue readCatalogue();

// The names that the compiler itself defines.
std::vector<Item> builtInNames();

}  // namespace camc::reference
