// Functions from a list to a list of the same length. A short list stays plain operations, which have derivatives and
// enclosures and run on vector code. A long one goes to a kernel.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::calls {

state::Value callSort(state::Context& context, const syntax::Expr& call, const state::Scope* scope);
state::Value callCumulativeSum(state::Context& context, const syntax::Expr& call, const state::Scope* scope);

}  // namespace camc::calls
