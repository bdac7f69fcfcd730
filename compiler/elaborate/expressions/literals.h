// Numbers and lists in brackets, with their units.
#pragma once

#include "compiler/elaborate/typing/units.h"

namespace camc::expressions {

// `sign` is that of a `-` before it, for a temperature: -40 °C is not the opposite of 40 °C.
state::Value evaluateNumber(state::Context& context, const syntax::Expr& expr, const state::Scope* scope,
                            double sign = 1);
state::Value evaluateList(state::Context& context, const syntax::Expr& expr, const state::Scope* scope);

// Plain numbers, or a list of them, taken as readings in `unit`.
state::Value withUnit(state::Context& context, state::Value numbers, const typing::ResolvedUnit& unit, Span span);

}  // namespace camc::expressions
