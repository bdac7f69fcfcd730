// The error for a unit that is not found. Units that differ by one letter differ by a thousand or a billion, so a
// guess at the spelling is offered as a quick fix only where it cannot change the size.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::typing {

// Of factor `index` of `unit`. `literal` is the number or list that the unit follows, if any.
Diagnostic unknownUnit(state::Context& context, const syntax::Unit& unit, std::size_t index, const state::Scope* scope,
                       const syntax::Expr* literal);

// A literal with its unit cut before factor `index`: "2 mm" and "width".
std::pair<std::string, std::string> splitBefore(state::Context& context, const syntax::Expr& literal,
                                                std::size_t index);

}  // namespace camc::typing
