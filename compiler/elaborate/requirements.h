// `where` clauses. One that is known to be false is an error now; any other makes its value a fault where it fails.
#pragma once

#include "compiler/elaborate/context.h"

namespace camc::elaborate {

// `value`, but only where the condition holds. `complaint` opens the message, and `site` places it.
Value demand(Context& context, Value value, const syntax::Condition& condition, const Scope* scope,
             const std::string& complaint, Span site);

// An input's value under those of its clauses that name nothing else of its instance. The others would make it need
// the inputs that they name, so they are left to `guard`.
Value demandOfInput(Context& context, Value value, const Member& input);

// Judges a kind's clause now or after solving, and narrows the range of any unknown that it bounds.
// `input` is null for a clause that is a statement of its own.
void guard(Context& context, const Instance& instance, const Member* input, const syntax::Condition& condition);

}  // namespace camc::elaborate
