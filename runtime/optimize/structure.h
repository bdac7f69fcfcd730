// What the formulas of a minimisation say beyond their values, and so which method suits it (structured_search.h).
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/nonlinear/system.h"

namespace camc::optimize {

// How a term enters the sum that an objective rises and falls with.
enum class Role : std::uint8_t {
  Plain,
  Square,
  Contender,  // only the largest of its group counts
  Magnitude,  // the same, without its sign
};

struct Structure {
  struct Term {
    Role role = Role::Plain;
    std::size_t group = 0;
  };

  // The objective taken apart, with a row for each term. It has no rows if the objective has no such shape.
  nonlinear::System parts;
  std::vector<Term> terms;
  std::size_t groups = 0;

  // For a large problem: the pairs of unknowns that have a second derivative, in the constraints or else in the parts
  // or the objective. It is symmetric.
  nonlinear::SharedPattern couplings;
};

}  // namespace camc::optimize
