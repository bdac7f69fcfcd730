// The errors for a name that is not found, each with its best guess at what was meant.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::lookup {

// Adds "did you mean" and its fix if a candidate is close, and says whether one was.
bool suggest(Diagnostic& diagnostic, const syntax::Name& written, const std::vector<std::string>& candidates);

// "an `element`".
std::string withArticle(const std::string& kind);

// `before` is the operand that the name multiplies or divides, if any: the name may be the rest of its unit.
Diagnostic unknownName(state::Context& context, const syntax::Name& name, const state::Scope* scope,
                       const syntax::Expr* before);

Diagnostic unknownField(state::Context& context, const state::Instance& instance, const syntax::Name& name);

// Reports it, unless its declaration could not be parsed.
state::Value unknownFunction(state::Context& context, const syntax::Expr& call, const state::Scope* scope);

// Reports a field, or a call of a kind's function, that the instance does not have.
state::Value missingField(state::Context& context, const state::Instance& instance, const syntax::Expr& expr,
                          const state::Scope* scope);

}  // namespace camc::lookup
