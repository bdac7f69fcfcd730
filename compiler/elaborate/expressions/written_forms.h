// Questions about how an expression is written, whatever its value.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::expressions {

// Whether it is just a number, a text, `true`, `false` or a list of them.
bool isLiteral(const syntax::Expr& expr);

const syntax::Expr& withoutBrackets(const syntax::Expr& expr);

// Whether it is `a == b`, perhaps in brackets.
bool isOneEquation(const syntax::Expr& expr);

// The generator in `[x for x in xs]`, and any other expression as it is.
const syntax::Expr& withoutListBrackets(const syntax::Expr& expr);

// What stands between the brackets of a call.
std::span<const syntax::Expr> argumentsOf(const syntax::Expr& call);

}  // namespace camc::expressions
