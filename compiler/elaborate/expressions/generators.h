// `f(x) for x in xs if …`. Over a short list the body is written out for each element. Over a long one it is evaluated
// once, as the body of a loop.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::expressions {

using GeneratorBody = std::function<state::Value(const state::Scope*)>;

state::Value buildList(state::Context& context, const syntax::Expr& generator, const state::Scope* scope);

// For a sum or a product: what a filter drops becomes `neutral`, so that a short list stays short.
state::Value buildPaddedList(state::Context& context, const syntax::Expr& generator, const state::Scope* scope,
                             double neutral);

// A list of what `body` gives at each turn of a generator's clauses before operand `end`.
state::Value buildOver(state::Context& context, const syntax::Expr& generator, std::size_t end,
                       const state::Scope* scope, const GeneratorBody& body);

}  // namespace camc::expressions
