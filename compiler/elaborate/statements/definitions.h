// Model::definitions: the values that have a name in the output.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::statements {

// Evaluates the formula of a statement, and notes in it the definitions that it uses.
state::Value evaluateFormula(state::Context& context, model::Formula& formula, const state::Scope* scope);

// Makes `value` that of a definition, to be shown in `unit` or else in the usual one.
state::Value nameValue(state::Context& context, state::Value value, model::DefinitionId id, model::UnitId unit);

// The nodes from which to report a value. A list of more than model::longestReportedList elements is reported only by
// its length, unless `whole`. If `verified`, its elements are checked for faults even then.
model::Quantity quantityOf(state::Context& context, const state::Value& value, model::UnitId unit, bool whole,
                           bool verified);

// Does that for all definitions, once it is known which are shown and needed.
void buildQuantities(state::Context& context);

}  // namespace camc::statements
