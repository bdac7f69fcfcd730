// `x' = …`: the rate of change that makes a value a state.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::statements {

void giveRate(state::Context& context, state::Member& member, const state::Entry& rate);
Diagnostic rateWithoutStart(const syntax::Name& name);

}  // namespace camc::statements
