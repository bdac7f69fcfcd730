// The functions that the compiler provides itself. stdlib/core.cam documents them.
#pragma once

#include "compiler/elaborate/context.h"

namespace camc::elaborate {

using Builtin = Value (*)(Context& context, const Expr& call, const Scope* scope);

// Null if there is none.
Builtin findBuiltin(const std::string& name);

// In chance.cpp.
Value callRandom(Context& context, const Expr& call, const Scope* scope);
Value callNominal(Context& context, const Expr& call, const Scope* scope);
Value callSampled(Context& context, const Expr& call, const Scope* scope);

// In continuous.cpp.
Value callOverRange(Context& context, const Expr& call, const Scope* scope);
Value callSimulated(Context& context, const Expr& call, const Scope* scope);

// In column.cpp.
Value callColumn(Context& context, const Expr& call, const Scope* scope);

}  // namespace camc::elaborate
