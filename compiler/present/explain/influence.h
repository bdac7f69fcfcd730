// Which inputs can move a value, found in the graph and through the equations of the unknowns that it meets.
#pragma once

#include "compiler/present/explain/chain.h"

namespace camc::explain {

// How exactly the value is computed, the roughest last.
enum class Exactness { Formula, Iterated, Optimised, Simulated, Sampled };

struct Influence {
  struct Input {
    std::vector<model::DefinitionId> copies;  // the original first
    bool discrete = false;                    // it is a count or an index, or it only picks a branch
  };

  std::vector<Input> inputs;  // the nearest first
  Exactness exactness = Exactness::Formula;
};

Influence findInfluence(const Chain& chain, model::DefinitionId target, graph::NodeId node);

}  // namespace camc::explain
