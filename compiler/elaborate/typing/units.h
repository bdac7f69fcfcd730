// What a written unit means.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::typing {

struct ResolvedUnit {
  double scale = 1;  // in SI
  model::DimensionId dimension = model::plainNumber;
  model::UnitId display = 0;
};

// `literal` is the number or list that the unit follows, if any. Nothing after an error.
std::optional<ResolvedUnit> resolveUnit(state::Context& context, const syntax::Unit& unit, const state::Scope* scope,
                                        const syntax::Expr* literal = nullptr);

}  // namespace camc::typing
