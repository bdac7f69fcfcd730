// Expressions that the grammar accepts but that a reader could take two ways. Each is refused with both spellings.
#pragma once

#include <optional>

#include "compiler/source/diagnostics/diagnostic.h"
#include "compiler/source/syntax/token.h"

namespace camc::syntax {

// Checks a Binary for the likes of `3/4 in`, `2 mm ^ 2` and `10^3 N`.
std::optional<Diagnostic> misreadingOf(const Expr& binary, const Tokens& tokens);

// Checks a list's element for the likes of `[1 -2]`.
std::optional<Diagnostic> missingCommaIn(const Expr& element, const Tokens& tokens);

}  // namespace camc::syntax
