// How a value moves with each input, in per cent per per cent. The whole design is solved again with the input a
// little higher and a little lower, so the answer holds through unknowns, optima, kernels, samples and simulations.
// Comparing the slopes on the two sides shows whether the point is smooth, a corner or a jump.
#pragma once

#include "compiler/present/explain/chain.h"

namespace camc::explain {

struct Target {
  model::DefinitionId definition = model::none;
  std::optional<std::size_t> element;  // of a list, from 0
};

struct Sensitivity {
  // One line of the design: the input, then the copies that `like` made of it, which move with it.
  std::vector<model::DefinitionId> inputs;
  // For a rise and for a fall of the input. They are equal at a smooth point, and absent where there is no slope.
  std::optional<double> rising;
  std::optional<double> falling;
  std::string obstacle;  // why one is absent

  bool smooth() const { return rising && rising == falling; }
  double size() const;
};

struct Sensitivities {
  std::vector<Sensitivity> inputs;  // the largest first
  std::string obstacle;             // why there are none
  std::size_t untried = 0;          // how many inputs were left out because there are too many
  bool sampled = false;
  bool meshed = false;
};

Sensitivities findSensitivities(const Chain& chain, Target target, graph::RunSettings settings);

}  // namespace camc::explain
