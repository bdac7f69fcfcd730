// `interpolate`: straight lines between the points of a table.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::calls {

state::Value callInterpolate(state::Context& context, const syntax::Expr& call, const state::Scope* scope);

}  // namespace camc::calls
