// Random variables. In the graph one is its mean, under a Random node. `probability` and `percentile` copy whatever
// depends on such nodes, with each variable's draw in its place.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::calls {

// `_random(mean, draw)`, by which the library defines a distribution.
state::Value callRandom(state::Context& context, const syntax::Expr& call, const state::Scope* scope);

state::Value callNominal(state::Context& context, const syntax::Expr& call, const state::Scope* scope);

// `kind` is Probability or Percentile.
state::Value callSampled(state::Context& context, const syntax::Expr& call, const state::Scope* scope,
                         graph::ProcedureKind kind);

}  // namespace camc::calls
