// What a written unit means.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::typing {

struct ResolvedUnit {
  double scale = 1;  // in SI
  model::DimensionId dimension = model::plainNumber;
  model::UnitId display = 0;
  std::optional<double> icePoint;  // of a temperature scale

  double toSi(double reading) const { return model::DisplayUnit{.scale = scale, .icePoint = icePoint}.toSi(reading); }
};

// `literal` is the number or list that the unit follows, if any. Nothing after an error.
std::optional<ResolvedUnit> resolveUnit(state::Context& context, const syntax::Unit& unit, const state::Scope* scope,
                                        const syntax::Expr* literal = nullptr);

// One of that unit, which must be declared.
state::Value sizeOfUnit(state::Context& context, const std::string& name, const state::Scope* scope);

}  // namespace camc::typing
