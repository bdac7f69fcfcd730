// Statements that set something by a path, as in `lobe.raising.angle = 50 deg`. They are handed down from instance to
// instance.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::statements {

// Gives an entry to the member that its next name stands for.
void deliver(state::Context& context, state::Member& member, state::Entry entry);

// Delivers an entry to the file's value that its path starts with.
void route(state::Context& context, const state::Entry& entry);

// What a path from the file leads to. Null after an error.
state::Member* followPath(state::Context& context, const std::vector<syntax::Name>& path, const state::Scope* scope);

}  // namespace camc::statements
