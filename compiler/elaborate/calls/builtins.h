// The table of the functions that the compiler provides itself. The library documents each with a `native fn`.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::calls {

using Builtin = state::Value (*)(state::Context& context, const syntax::Expr& call, const state::Scope* scope);

// Null if there is none.
Builtin findBuiltin(const std::string& name);

}  // namespace camc::calls
