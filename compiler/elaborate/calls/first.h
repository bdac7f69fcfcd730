// `first(x for x in xs if …)`.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::calls {

state::Value callFirst(state::Context& context, const syntax::Expr& call, const state::Scope* scope);

}  // namespace camc::calls
