// All that is public in the standard library, file by file.
#pragma once

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "compiler/present/reference/item.h"

namespace camc::reference {

// One file of the library, stdlib/SUBJECT/NAME.cam.
struct Section {
  std::string name;
  std::string subject;
  std::vector<std::string> paragraphs;  // of the comment that opens the file
  std::vector<Item> items;

  // Whether it declares only units and dimensions, which are shown as one table.
  bool isOfMeasures() const { return std::ranges::all_of(items, &Item::isMeasure); }
};

// One physical dimension: its names, such as `Speed` and `Velocity`, and its units.
struct Measure {
  std::vector<std::string> dimensions;
  std::string shownIn;
  std::vector<std::pair<std::string, double>> units;  // each with its size in `shownIn`
};

struct Catalogue {
  std::vector<Section> sections;  // in order of name
  std::vector<Measure> measures;  // the first is that of plain numbers

  // The library's folders, in order of name.
  std::set<std::string> subjects() const;
};

// This runs the elaborator, so call it within elaborate::onLargeStack.
Catalogue readCatalogue();

// The values that the compiler itself defines, which no file of the library declares.
std::vector<Item> builtInNames();

}  // namespace camc::reference
