// `plot`: its settings, its marks and the units of its axes.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::statements {

// The user's plots are always checked, but plots are kept only if the options ask for them.
void addPlot(state::Context& context, const syntax::Statement& statement, const state::Scope* scope);

}  // namespace camc::statements
