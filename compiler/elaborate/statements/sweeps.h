// `sweep`. A model is made for one sweep at most; the others are only checked and listed.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::statements {

// Routes the `vary`s of the sweep that the options name.
void activateSweep(state::Context& context);

void addSweep(state::Context& context, const syntax::Statement& statement);

}  // namespace camc::statements
