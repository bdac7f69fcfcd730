// The built-in functions from a list to one number.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::calls {

state::Value callSum(state::Context& context, const syntax::Expr& call, const state::Scope* scope);
state::Value callProduct(state::Context& context, const syntax::Expr& call, const state::Scope* scope);

// `min` or `max`, of one list or of several values. `whole` is Least or Greatest.
state::Value callExtreme(state::Context& context, const syntax::Expr& call, const state::Scope* scope, graph::Op whole);

state::Value callCount(state::Context& context, const syntax::Expr& call, const state::Scope* scope);
state::Value callMean(state::Context& context, const syntax::Expr& call, const state::Scope* scope);

}  // namespace camc::calls
