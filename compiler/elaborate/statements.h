// Goes through files and instances statement by statement, and fills the model's tables.
#pragma once

#include "compiler/elaborate/context.h"

namespace camc::elaborate {

void completeFile(Context& context, Module& module);
void completeInstance(Context& context, Instance& instance);

// Adds an equation like `pattern` for each equality in `conditions`.
void addEquations(Context& context, const Value& conditions, const Equation& pattern);

// The definition that an item of `show` stands for; `none` if it is no number or boolean.
DefinitionId definitionFor(Context& context, const syntax::Item& item, const Scope* scope);

// A long list is cut off unless `whole`; if `verified`, its elements are checked for faults even then.
Quantity quantityOf(Context& context, const Value& value, UnitId unit, bool whole, bool verified);

}  // namespace camc::elaborate
