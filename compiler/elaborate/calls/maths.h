// The built-in functions of single numbers. On a list they work element by element.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::calls {

// A function that graph::findFunction knows, such as `sqrt`. Its row there says what it does to dimensions.
state::Value callOnNumber(state::Context& context, const syntax::Expr& call, const state::Scope* scope);

state::Value callAtan2(state::Context& context, const syntax::Expr& call, const state::Scope* scope);

// `op` is Round, Floor or Ceil.
state::Value callRounding(state::Context& context, const syntax::Expr& call, const state::Scope* scope, graph::Op op);

// Between a point on a temperature scale and its absolute temperature.
state::Value callAbsolute(state::Context& context, const syntax::Expr& call, const state::Scope* scope);
state::Value callTemperaturePoint(state::Context& context, const syntax::Expr& call, const state::Scope* scope);

}  // namespace camc::calls
