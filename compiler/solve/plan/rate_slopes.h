// The Jacobian of a simulation's rates. Only a stiff motion needs it, and that shows only as it runs. So it is made
// then, and interpreted: it costs little beside the algebra of an implicit step.
#pragma once

#include "compiler/model/graph/graph.h"

namespace camc::plan {

// As ode::Dynamics::differentiate, given the values of the Call's captures in their order.
graph::BodyFunction differentiateRates(const graph::Graph& graph, graph::NodeId call, const graph::Slot* captures);

}  // namespace camc::plan
