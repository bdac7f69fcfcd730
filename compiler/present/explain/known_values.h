// The working shows only the branch that an `if` takes, so it needs the value of the condition. Names get their values
// from the solution, and these functions combine them with the compiler's own arithmetic, graph::apply.
#pragma once

#include "compiler/present/explain/term.h"

namespace camc::explain {

// The value of a sign, a `not`, a binary operation or a comparison, from the known values of its operands. Nothing if
// they do not settle it, and for every other kind of term.
std::optional<double> valueOfOperation(const Term& term);

// The value of the built-in `count` or `sum` of a list whose elements are all known. Nothing for other functions.
std::optional<double> valueOfReduction(const std::string& function, const Term& list);

}  // namespace camc::explain
