// `minimize` and `maximize`.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::statements {

void setObjective(state::Context& context, const syntax::Statement& statement, const state::Scope* scope);

}  // namespace camc::statements
