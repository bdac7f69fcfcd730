// The body of a simulation: its formulas with the integrator's inputs in place of the states, and with the switches,
// stairs and curves that ode::Layout describes.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "compiler/model/graph/builder.h"

namespace camc::calls {

struct MovingState {
  std::string path;
  std::uint32_t index;  // as its State node has it
  graph::NodeId start;
  graph::NodeId rate;

  auto operator<=>(const MovingState&) const = default;
};

// The Call that simulates `states`, and asks `kind` of question about `subject`. `clock` is the index of `time`.
graph::NodeId simulationCall(graph::Builder& builder, graph::ProcedureKind kind, graph::NodeId subject,
                             graph::NodeId until, std::vector<MovingState> states, std::uint32_t clock);

}  // namespace camc::calls
