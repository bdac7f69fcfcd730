// The values of names and fields.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::expressions {

// `before` is the operand that the name multiplies or divides, if any; it makes for a better hint.
state::Value evaluateName(state::Context& context, const syntax::Expr& expr, const state::Scope* scope,
                          const syntax::Expr* before = nullptr);

state::Value evaluateField(state::Context& context, const syntax::Expr& expr, const state::Scope* scope);

// Whether the input that `expr` names is set, or the result can be worked out.
state::Value isGiven(state::Context& context, const syntax::Expr& expr, const state::Scope* scope);

// Whether the input that `expr` names is written as a plain 0. Like `isGiven`, it does not compute the input.
state::Value isWrittenAsZero(state::Context& context, const syntax::Expr& expr, const state::Scope* scope);

// Reports a `.` after something that has no fields.
state::Value notAnInstance(state::Context& context, const state::Value& owner, const syntax::Expr& expr);

}  // namespace camc::expressions
