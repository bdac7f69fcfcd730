// The built-in functions over time. In the graph a state is its start value, under a State node. A simulation copies
// whatever depends on such nodes, with the integrator's inputs in their place.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::calls {

// `kind` is Peak, Final or TimeWhen.
state::Value callSimulated(state::Context& context, const syntax::Expr& call, const state::Scope* scope,
                           graph::ProcedureKind kind);

}  // namespace camc::calls
