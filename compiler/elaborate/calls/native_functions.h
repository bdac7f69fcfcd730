// Calls of a `native fn` that is a kernel of the runtime.
#pragma once

#include "compiler/elaborate/state/context.h"
#include "compiler/elaborate/typing/types.h"

namespace camc::calls {

state::Value callKernel(state::Context& context, const syntax::Statement& function, const state::Scope* scope,
                        const typing::Peers& parameters, Span span);

}  // namespace camc::calls
