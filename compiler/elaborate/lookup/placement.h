// Which statements may stand where.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::lookup {

enum class Place { File, Kind, Instance, Function, Sweep, Plot };

// Reports a statement that is out of place.
bool isInPlace(state::Context& context, const syntax::Statement& statement, Place place);

}  // namespace camc::lookup
