// All that is public in the standard library, or in a design and the files that it uses, file by file.
#pragma once

#include <algorithm>
#include <set>
#include <string>
#include <vector>

#include "compiler/model/model.h"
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
  std::string shownInUs;
  std::vector<std::pair<std::string, double>> units;  // each with its size in `shownIn`
};

struct Catalogue {
  std::vector<Section> sections;  // in order of name
  std::vector<Measure> measures;  // the first is that of plain numbers

  // Of a design: its name, and the library's sections, which its own may refer to.
  std::string design;
  std::vector<Section> library;

  // The library's folders, in order of name.
  std::set<std::string> subjects() const;
};

// This runs the elaborator, so call it within elaborate::onLargeStack.
Catalogue readCatalogue();
Catalogue readCatalogue(const model::Model& design, const Sources& sources);

// The values that the compiler itself defines, which no file of the library declares.
std::vector<Item> builtInNames();

}  // namespace camc::reference
