// Ranges, and the `for` expressions that build and reduce lists.
#pragma once

#include "compiler/elaborate/context.h"

namespace camc::elaborate {

struct Range {
  Value from;
  Value to;
  Value step;
  NodeId count = noNode;
};

// The ends and the step, in one dimension. `from` is unusable if any of them is.
Range evaluateSteps(Context& context, const Expr& range, const Scope* scope);
Value evaluateRange(Context& context, const Expr& range, const Scope* scope);

Value buildList(Context& context, const Expr& generator, const Scope* scope);

// For a sum or a product: what a filter drops becomes `neutral`, so that a short list stays short.
Value buildPaddedList(Context& context, const Expr& generator, const Scope* scope, double neutral);

}  // namespace camc::elaborate
