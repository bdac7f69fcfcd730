// The operators, and the rules of dimensions that go with them.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::expressions {

state::Value evaluateUnary(state::Context& context, const syntax::Expr& expr, const state::Scope* scope);
state::Value evaluateBinary(state::Context& context, const syntax::Expr& expr, const state::Scope* scope);
state::Value evaluateComparison(state::Context& context, const syntax::Expr& expr, const state::Scope* scope);

}  // namespace camc::expressions
