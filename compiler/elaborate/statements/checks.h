// `check`: a condition to be judged once the design is solved, with the margin by which it holds.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::statements {

void addCheck(state::Context& context, const syntax::Statement& statement, const state::Scope* scope);

}  // namespace camc::statements
