// Ranges with a step, as in `0 mm .. 5 mm step 1 mm`, which a `for` or a `vary` goes through.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::expressions {

struct Range {
  state::Value from;
  state::Value to;
  state::Value step;
  graph::NodeId count = graph::noNode;
};

// The ends and the step, in one dimension. `from` is unusable if any of them is.
Range evaluateSteps(state::Context& context, const syntax::Expr& range, const state::Scope* scope);

// The value at a position from 0, which rounding does not carry past the end.
graph::NodeId stepAt(state::Context& context, const Range& range, graph::NodeId position);

// The list of its values.
state::Value evaluateRange(state::Context& context, const syntax::Expr& expr, const state::Scope* scope);

}  // namespace camc::expressions
