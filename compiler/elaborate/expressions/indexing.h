// An element of a list, as in `xs[2]`. Positions count from 1.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::expressions {

state::Value evaluateIndex(state::Context& context, const syntax::Expr& expr, const state::Scope* scope);

}  // namespace camc::expressions
