// Ties the layers together: hands each kind of expression to the module that evaluates it.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::elaborate {

// To give to a Context.
const state::Recursion& recursion();

}  // namespace camc::elaborate
