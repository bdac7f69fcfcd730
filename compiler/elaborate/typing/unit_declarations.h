// The `unit` and `dimension` statements.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::typing {

// A unit's size in SI, or a value without nodes that has the dimension. Force the declaration's cell to get it.
state::Value defineUnitOrDimension(state::Context& context, state::Declaration& declaration);

}  // namespace camc::typing
