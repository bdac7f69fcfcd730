// Which equations decide which unknowns, and in what order. A largest matching gives the Dulmage-Mendelsohn parts:
// too many equations, too few, and the square rest, whose strongly connected components are the blocks.
#pragma once

#include <optional>
#include <vector>

#include "compiler/model/model.h"
#include "compiler/source/diagnostics/diagnostic.h"

namespace camc::plan {

struct Group {
  std::vector<std::uint32_t> unknowns;  // in Model::variables
  std::vector<std::uint32_t> equations;
  bool optimizes = false;  // its unknowns outnumber its equations, and the objective decides the rest
};

// Each group needs only those before it. Nothing after an error.
std::optional<std::vector<Group>> orderEquations(const model::Model& model, Diagnostics& diagnostics);

}  // namespace camc::plan
