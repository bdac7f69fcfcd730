// The advice that goes with a mismatch of dimensions. People follow it blindly, and it silences the one check that
// stood between them and a wrong number. So it offers one conversion only where there can be no other.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::typing {

// Says what would turn `got`, the expression at `span`, into `wanted`. Its values are quoted in `shownIn`, if given.
void hintConversion(state::Context& context, Diagnostic& diagnostic, Span span, const state::Value& got,
                    model::DimensionId wanted, model::UnitId shownIn = model::none);

// For a `->` that has `kg` where the value needs `kgf`. False if that is not the mismatch.
bool hintWeightInUnit(state::Context& context, Diagnostic& diagnostic, const syntax::Unit& unit,
                      model::DimensionId ofUnit, model::DimensionId ofValue);

// Whether `one` is more likely the mistake than `other`, whose dimension differs from it.
bool isOdder(state::Context& context, const state::Value& one, const state::Value& other);

}  // namespace camc::typing
