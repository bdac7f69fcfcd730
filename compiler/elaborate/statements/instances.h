// Expands an instance when something first looks into it. Its own statements, those that `like` copies and those that
// reach it by a path are merged, and handed to its fields and parts. `like` copies statements rather than values, so a
// copied formula follows what the copy replaces.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::statements {

// Call `expand` to have this done.
state::Value defineInstance(state::Context& context, state::Instance& instance);

}  // namespace camc::statements
