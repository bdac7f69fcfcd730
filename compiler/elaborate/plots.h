#pragma once

#include "compiler/elaborate/context.h"

namespace camc::elaborate {

// The user's plots are always checked; plots are kept only if the options ask for them.
void addPlot(Context& context, const Statement& statement, const Scope* scope);

}  // namespace camc::elaborate
