// `f(x) for x in xs if …`. Over a short list the body is written out for each element. Over a long one it is evaluated
// once, as the body of a loop.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::expressions {

state::Value buildList(state::Context& context, const syntax::Expr& generator, const state::Scope* scope);

// For a sum or a product: what a filter drops becomes `neutral`, so that a short list stays short.
state::Value buildPaddedList(state::Context& context, const syntax::Expr& generator, const state::Scope* scope,
                             double neutral);

}  // namespace camc::expressions
