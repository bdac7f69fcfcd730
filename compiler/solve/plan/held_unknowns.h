// An unknown is solved once, with every random variable at its mean. One whose equations read such a variable looks as
// if it followed the scatter, as a definition would, and a `probability` that reads it is then quietly too small.
#pragma once

#include <span>

#include "compiler/solve/plan/structure.h"

namespace camc::plan {

// Warns of each such unknown that a `probability` or a `percentile` reads, unless it is solved from that very estimate,
// or is chosen by an optimum. `groups` are in their order of solving.
void warnOfHeldUnknowns(const model::Model& model, std::span<const Group> groups, Diagnostics& diagnostics);

}  // namespace camc::plan
