// `if … then … else`. A constant condition is decided now, and any other becomes a Select node.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::expressions {

state::Value evaluateIf(state::Context& context, const syntax::Expr& expr, const state::Scope* scope);

}  // namespace camc::expressions
