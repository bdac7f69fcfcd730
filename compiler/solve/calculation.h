// The whole pipeline, from a file's bytes to its solution.
#pragma once

#include <memory>

#include "compiler/elaborate/elaborate.h"
#include "compiler/solve/solution.h"
#include "compiler/solve/solver.h"
#include "compiler/solve/variants.h"

namespace camc::solve {

enum class Status {
  Ok = 0,
  CheckFails = 1,
  Wrong = 2,  // the file or the command
  NoSolution = 3,
};

// Ok, Wrong or NoSolution.
Status statusOf(const Diagnostics& diagnostics);

struct Calculation {
  std::shared_ptr<Sources> sources = std::make_shared<Sources>();  // apart, since the model points to them
  FileId file = noFile;
  Diagnostics diagnostics;
  model::Model model;
  // The other variants, if choices change its structure. Solving puts the one that wins in `model`.
  std::vector<Variant> rivals;
  std::optional<Solution> solution;  // nothing after an error

  Status status() const;
};

// As far as the model. `name` is the file's path, from which `use` and `column` find theirs.
Calculation compile(const std::string& name, std::string_view bytes, const elaborate::Options& options);

// Adds what can be told without solving: too many equations, or too few.
void checkStructure(Calculation& calculation);

// Unless there are errors already.
void solve(Calculation& calculation, graph::RunSettings settings);

// As `solve`, and gives the solver, so that the solved design can be probed. Nothing unless there is a solution.
std::optional<Solver> solveForProbing(Calculation& calculation, graph::RunSettings settings);

}  // namespace camc::solve
