// Where `round`, `floor` and `ceil` step from one level to the next.
#pragma once

#include "compiler/model/graph/builder.h"

namespace camc::graph {

// The count at which the rounding `op` rises to `level`.
NodeId startOfLevel(Builder& builder, Op op, NodeId level);

}  // namespace camc::graph
