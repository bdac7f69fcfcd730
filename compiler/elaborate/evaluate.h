// Ties the layers together: hands each kind of expression to the module that evaluates it.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::elaborate {

const state::Recursion& recursion();

}  // namespace camc::elaborate
