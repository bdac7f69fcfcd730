// A local search, for when there are too many combinations to exclude them all: seeded random steps from the best
// combination so far, which start again from elsewhere when they stop paying. It proves nothing.
#pragma once

#include <optional>

#include "runtime/combinations/problem.h"

namespace camc::combinations {

// Goes on until `tryOne` gives nothing.
void walk(const Box& box, Combination start, const std::function<std::optional<Trial>(const Combination&)>& tryOne);

}  // namespace camc::combinations
