// Sweeps. A model is made for one sweep at most: its `vary`s act like `--set`, with a parameter for a value.
#pragma once

#include "compiler/elaborate/context.h"

namespace camc::elaborate {

// Routes the `vary`s of the sweep that the options name.
void activateSweep(Context& context);

Value variedValue(Context& context, const Statement& vary, const Scope* scope);

// Checks a sweep, and lists it in the model.
void addSweep(Context& context, const Statement& statement);

}  // namespace camc::elaborate
