// Which inputs can move a value. The graph is searched back from the value; at an unknown, the search goes on through
// the equations that decide it.
#pragma once

#include "compiler/present/explain/chain.h"

namespace camc::explain {

// The least exact method that the value rests on, in order of growing noise.
enum class Exactness { Formula, Iterated, Optimised, Simulated, Meshed, Sampled };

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
