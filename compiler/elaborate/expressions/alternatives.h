// Turns texts and instances into positions among alternatives, so that the graph can hold and compare them.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::expressions {

// The same values, all as Sort::Picked among the same alternatives. They may be single or flat lists. Nothing unless
// they are all text, or all instances.
std::optional<std::vector<state::Value>> asPicked(state::Context& context, std::span<const state::Value> values);
std::optional<state::Value> asPicked(state::Context& context, const state::Value& value);

// Whether two texts or two instances, of which at least one is picked, are the same. Nothing if they are neither.
std::optional<state::Value> samePick(state::Context& context, const state::Value& left, const state::Value& right,
                                     Span span);

// The node at `position`, which counts from 0 and is not checked. It is a fault if the position is.
graph::NodeId selectNode(state::Context& context, std::span<const graph::NodeId> nodes, graph::NodeId position);

}  // namespace camc::expressions
