// `check`.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::statements {

void addCheck(state::Context& context, const syntax::Statement& statement, const state::Scope* scope);

}  // namespace camc::statements
