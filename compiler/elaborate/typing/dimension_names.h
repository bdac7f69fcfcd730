// The names that the library and the user give to dimensions, and their base units.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::typing {

// One of the library's own, such as "Angle", which the built-in functions need.
model::DimensionId libraryDimension(state::Context& context, const std::string& name);

// The exponent of a base dimension of the library, such as "Time", in `dimension`.
double exponentOf(state::Context& context, model::DimensionId dimension, const std::string& base);

// If so, and it is not a plain number, UnitTable::declarationOf gives the name.
bool hasName(state::Context& context, model::DimensionId dimension);

// A product of powers of base units, such as "kg*m/s^3".
model::UnitId baseUnit(state::Context& context, model::DimensionId dimension);

}  // namespace camc::typing
