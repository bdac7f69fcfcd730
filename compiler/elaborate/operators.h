// The operators, and the rules of dimensions that go with them.
#pragma once

#include "compiler/elaborate/context.h"

namespace camc::elaborate {

Value evaluateUnary(Context& context, const Expr& expr, const Scope* scope);
Value evaluateBinary(Context& context, const Expr& expr, const Scope* scope);
Value evaluateComparison(Context& context, const Expr& expr, const Scope* scope);

// The sort and dimension that all of `values` share, or an Error. `complaint` has {0} and {1} for two that differ.
// `spans` has one for each value, or one for all.
Value commonType(Context& context, std::span<const Value> values, std::span<const Span> spans, const char* complaint);

}  // namespace camc::elaborate
