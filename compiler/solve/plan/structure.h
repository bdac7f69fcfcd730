// Which equations decide which unknowns, and in what order. A largest matching gives the Dulmage-Mendelsohn parts:
// too many equations, too few, and the square rest, whose strongly connected components are the blocks.
#pragma once

#include <optional>
#include <vector>

#include "compiler/model/model.h"
#include "compiler/source/diagnostics/diagnostic.h"

namespace camc::plan {

// Unknowns that are solved together, or choices that are made together.
struct Group {
  std::vector<std::uint32_t> unknowns;  // in Model::variables
  std::vector<std::uint32_t> equations;
  bool optimizes = false;  // the objective decides what its equations leave free
  // Those that an optimum or a choice must meet.
  std::vector<std::uint32_t> checks;
  std::vector<std::uint32_t> guards;

  std::vector<std::uint32_t> choices;  // in Model::choices, instead of unknowns
  std::size_t dependentGroups = 0;     // how many of the groups after it are solved anew for each combination
};

// Each group needs only those before it. Nothing after an error.
std::optional<std::vector<Group>> orderEquations(const model::Model& model, Diagnostics& diagnostics);

}  // namespace camc::plan
