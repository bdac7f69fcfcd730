// `where` clauses. One that is known to be false is an error now. Any other makes its value a fault where it fails.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::expressions {

// `value`, but a fault where a function's clause does not hold. `complaint` opens the message, and `site` places it.
state::Value demand(state::Context& context, state::Value value, const syntax::Condition& condition,
                    const state::Scope* scope, const std::string& complaint, Span site);

// An input's value under those of its clauses that name nothing else of its instance. The others would make it need the
// inputs that they name, so they are left to `guard`.
state::Value demandOfInput(state::Context& context, state::Value value, const state::Member& input);

// Judges a kind's clause now or after solving, and narrows the range of any unknown that it bounds. `input` is null for
// a clause that is a statement of its own.
void guard(state::Context& context, const state::Instance& instance, const state::Member* input,
           const syntax::Condition& condition);

}  // namespace camc::expressions
