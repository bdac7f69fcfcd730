// The built-in functions of single numbers. On a list they work element by element.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::calls {

state::Value callOnNumber(state::Context& context, const syntax::Expr& call, const state::Scope* scope, graph::Op op);
state::Value callAtan2(state::Context& context, const syntax::Expr& call, const state::Scope* scope);

// `op` is Round, Floor or Ceil.
state::Value callRounding(state::Context& context, const syntax::Expr& call, const state::Scope* scope, graph::Op op);

}  // namespace camc::calls
