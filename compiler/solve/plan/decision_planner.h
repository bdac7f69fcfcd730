#pragma once

#include "compiler/model/graph/substitution.h"
#include "compiler/solve/plan/staging.h"

namespace camc::plan {

// Call it once the group's blocks are planned, and before the outputs are, which a trial is then spared.
Decision planDecision(const model::Model& model, const Group& group, Level level, graph::Builder& builder,
                      graph::Substitution& lower, Staging& staging);

}  // namespace camc::plan
