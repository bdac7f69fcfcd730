// What a command asks of an elaboration, beyond the design's own text.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "compiler/model/display.h"
#include "runtime/tables/table.h"

namespace camc::state {

using FileReader = std::function<std::optional<tables::Bytes>(const std::string& path, std::string& why)>;

struct Options {
  std::vector<std::string> settings;  // statements such as `a.speed = 330 rpm`, which replace the file's
  std::optional<std::string> sweep;   // the sweep whose `vary`s act; an empty name means the first
  std::vector<std::size_t> choices;   // for each `vary` of that sweep over options or instances, which one to take
  std::map<std::string, std::uint32_t> positions;  // by path: the choices that the model is to be fixed at
  // `a.b = ?` makes that input a probe, which the command sets after solving. Each further statement, such as
  // `x: Length = a.c`, names a value that the command will read and the dimension that it must have.
  std::string probe;
  bool plots = false;                      // whether to fill Model::plots
  bool working = false;                    // whether to compute the library's private values too, to show the working
  FileReader readFile = tables::readFile;  // for `use` and `column`
  model::Display display;                  // its units override the file's `use us_units`

  // `explain` moves the inputs to find sensitivities. The report shows the working too, but with plots, and moves none.
  bool movesInputs() const { return working && !plots; }
};

}  // namespace camc::state
