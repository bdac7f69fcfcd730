// The value of a file's name or an instance's field: given, unknown, random, varied, a state, or a formula's.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::statements {

// Force the member's cell to get it.
state::Value defineMember(state::Context& context, state::Member& member);

}  // namespace camc::statements
