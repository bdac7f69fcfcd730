// Expressions that the grammar accepts but that a reader could take two ways. Each is refused with both spellings.
#pragma once

#include <optional>

#include "compiler/source/diagnostics/diagnostic.h"
#include "compiler/source/syntax/token.h"

namespace camc::syntax {

// Of a Binary: `3/4 in`, `2 mm ^ 2` and `10^3 N`.
std::optional<Diagnostic> misreadingOf(const Expr& binary, const Tokens& tokens);

// Of a list's element: `[1 -2]`.
std::optional<Diagnostic> missingCommaIn(const Expr& element, const Tokens& tokens);

}  // namespace camc::syntax
