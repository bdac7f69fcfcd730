// How a dimension appears to the user: the unit to show it in, and the words for it in messages.
#pragma once

#include "compiler/elaborate/typing/units.h"

namespace camc::typing {

// Fills in Model::display, from the command and the design's `use us_units`. Call it once the files are loaded.
void settleDisplay(state::Context& context);

// `resolveUnit` for a unit that a value is to be shown in. One that the library wrote gives way to the design's usual
// unit.
std::optional<ResolvedUnit> resolveShownUnit(state::Context& context, const syntax::Unit& unit,
                                             const state::Scope* scope, const syntax::Expr* literal = nullptr);

// The design's own choice, or the US unit, or that after the `->` of its `dimension`, or else its base units.
model::UnitId usualUnit(state::Context& context, model::DimensionId dimension);
// That of its dimension; but 1/s for a circular frequency, and the list's own for what a filter kept.
model::UnitId usualUnit(state::Context& context, const state::Value& value);
// The unit that the user knows it by: as it was written, or as the definition that it names is shown.
model::UnitId shownUnit(state::Context& context, const state::Value& value);

// The error for a `->` of another dimension than the value's, without a hint.
Diagnostic cannotShow(state::Context& context, const state::Value& value, Span valueSpan, const syntax::Unit& unit,
                      model::DimensionId ofUnit);

// The unit that a value is written in, or that of the definition which it names; `none` if it has neither.
model::UnitId shownUnitOf(state::Context& context, const state::Value& value);

// "a force (N)", "a `material`".
std::string describe(state::Context& context, model::DimensionId dimension);
std::string describe(state::Context& context, const state::Value& value);

}  // namespace camc::typing
