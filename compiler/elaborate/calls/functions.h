// Calls of a `fn`. It is expanded anew at each call, and an argument is evaluated only if the function uses it.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::calls {

// `instance` is null for a function of a file.
state::Value callDeclared(state::Context& context, const syntax::Expr& call, const state::Scope* scope,
                          state::Declaration& declaration, const state::Instance* instance);

// Reads a function that nothing calls, for its mistakes.
void tryFunction(state::Context& context, state::Declaration& function);

// The scope that a function's body would see, for an editor. Nothing is evaluated until a name in it is asked for.
const state::Scope* scopeInside(state::Context& context, state::Declaration& function, const state::Instance* instance,
                                const std::function<state::Value(const syntax::Statement& parameter)>& argumentFor);

}  // namespace camc::calls
