// The built-in functions of a formula over a continuous range, as in `highest(f(x) for x in a .. b)`.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::calls {

enum class OverRange { Highest, Lowest, Integral, Root };

state::Value callOverRange(state::Context& context, const syntax::Expr& call, const state::Scope* scope,
                           OverRange what);

// `value`, but a fault with this message if it is infinite.
graph::NodeId finite(state::Context& context, graph::NodeId value, const char* message);

}  // namespace camc::calls
