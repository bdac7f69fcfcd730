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

struct UnitPower {
  std::string text;
  double scale = 1;
  model::DimensionId dimension = model::plainNumber;  // of the unit, before it is raised
  model::Rational exponent;
};

// In order of their names.
std::vector<UnitPower> inBaseUnits(state::Context& context, model::DimensionId dimension);

// Written out, such as "kg*m/s^3".
model::UnitId productOfUnits(state::Context& context, const std::vector<UnitPower>& factors);

}  // namespace camc::typing
