// The two sources of equations: `require`, and a kind's result that is set.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::statements {

void addRequire(state::Context& context, const syntax::Statement& statement, const state::Scope* scope);
void equateResult(state::Context& context, state::Member& result);

}  // namespace camc::statements
