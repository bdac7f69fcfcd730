// Which statements may stand where.
#pragma once

#include "compiler/elaborate/context.h"

namespace camc::elaborate {

enum class Place { File, Kind, Instance, Function, Sweep, Plot };

// Reports a statement that is out of place.
bool isInPlace(Context& context, const Statement& statement, Place place);

}  // namespace camc::elaborate
