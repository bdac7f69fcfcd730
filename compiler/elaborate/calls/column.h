// `column`: a list that is read from a file while the design is compiled.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::calls {

state::Value callColumn(state::Context& context, const syntax::Expr& call, const state::Scope* scope);

}  // namespace camc::calls
