// Numbers and lists in brackets, with their units.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::expressions {

state::Value evaluateNumber(state::Context& context, const syntax::Expr& expr, const state::Scope* scope);
state::Value evaluateList(state::Context& context, const syntax::Expr& expr, const state::Scope* scope);

}  // namespace camc::expressions
