// `rows(file)`: a table as a list of instances.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::calls {

state::Value callRows(state::Context& context, const syntax::Expr& call, const state::Scope* scope);

}  // namespace camc::calls
