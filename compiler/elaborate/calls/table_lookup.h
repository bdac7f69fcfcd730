// `lookup`: bilinear interpolation in a table of two variables, which is read from a file while the design is compiled.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::calls {

state::Value callLookup(state::Context& context, const syntax::Expr& call, const state::Scope* scope);

}  // namespace camc::calls
