// `require correlation(a, b) == 0.3`. It is no equation: it tells every estimate that draws both variables how to.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::calls {

// Notes the statement if it states a correlation, and says whether it does. Nothing is evaluated yet.
bool listCorrelation(state::Context& context, const syntax::Statement& statement, const state::Scope* scope);

// Lists those of the design's files and instances, before any estimate is made.
void listCorrelations(state::Context& context);

// Gives an estimate of `variables` their correlations, as graph::Procedure::correlated says.
void addCorrelations(state::Context& context, std::span<const std::uint32_t> variables, graph::Procedure& estimate,
                     std::vector<graph::NodeId>& arguments);

// Reports their mistakes, and those that cannot hold, as far as that is known before solving.
void checkCorrelations(state::Context& context);

// Anywhere else, it is an error.
state::Value callCorrelation(state::Context& context, const syntax::Expr& call, const state::Scope* scope);

}  // namespace camc::calls
