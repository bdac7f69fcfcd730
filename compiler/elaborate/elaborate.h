// From text to a model. Values are worked out on demand and remembered, which is what lets statements stand in any
// order, and lets a result need only the inputs that its formula really reaches.
#pragma once

#include <functional>

#include "compiler/model/model.h"
#include "compiler/source/diagnostics/diagnostic.h"
#include "runtime/tables/table.h"

namespace camc::elaborate {

using namespace model;

using FileReader = std::function<std::optional<tables::Bytes>(const std::string& path, std::string& why)>;

struct Options {
  std::vector<std::string> settings;       // statements such as `a.speed = 330 rpm`, which replace the file's
  std::optional<std::string> sweep;        // the sweep whose `vary`s act; an empty name is the first
  std::vector<std::size_t> choices;        // for each of them that varies an option or an instance, which to take
  std::string probe;                       // `a.b = ?`, making a probe; then `x: Length = a.c` for what it needs
  bool plots = false;                      // whether to fill Model::plots
  bool working = false;                    // whether to compute the library's private values too, to show the working
  FileReader readFile = tables::readFile;  // for `use` and `column`
};

// A design with errors still gives a model, for an editor's sake; it cannot be planned.
// Definitions nest as deeply as they depend on each other, so call this within `onLargeStack`.
Model elaborate(Sources& sources, FileId design, const Options& options, Diagnostics& diagnostics);

// Runs `job` on a stack that holds the deepest design within the limits, and passes on what it throws.
void onLargeStack(const std::function<void()>& job);

}  // namespace camc::elaborate
