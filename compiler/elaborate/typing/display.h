// How a dimension appears to the user: the unit to show it in, and the words for it in messages.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::typing {

// The unit after the `->` of its `dimension` declaration, or else its base units.
model::UnitId usualUnit(state::Context& context, model::DimensionId dimension);

// Checks that `value` can be shown in `unit`; a bare 0 takes the unit's dimension. `none` after an error.
model::UnitId showIn(state::Context& context, state::Value& value, const syntax::Unit& unit, const state::Scope* scope,
                     Span valueSpan);

// "a force (N)", "a `material`".
// The unit that a value is written in, or that of the definition which it names; `none` if it has neither.
model::UnitId shownUnitOf(state::Context& context, const state::Value& value);

std::string describe(state::Context& context, model::DimensionId dimension);
std::string describe(state::Context& context, const state::Value& value);

// Says what would turn the expression at `span` from `got` into `wanted`, where that can be told.
void hintConversion(state::Context& context, Diagnostic& diagnostic, Span span, model::DimensionId got,
                    model::DimensionId wanted);

}  // namespace camc::typing
