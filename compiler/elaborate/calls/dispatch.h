// Which function a call means: the kind's own, the file's, a built-in one, or the library's, in that order.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::calls {

state::Value evaluateCall(state::Context& context, const syntax::Expr& call, const state::Scope* scope);

// `lobe.height_at(30 deg)`.
state::Value evaluateFieldCall(state::Context& context, const syntax::Expr& call, const state::Scope* scope);

}  // namespace camc::calls
