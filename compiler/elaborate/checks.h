#pragma once

#include "compiler/elaborate/context.h"

namespace camc::elaborate {

void addCheck(Context& context, const Statement& statement, const Scope* scope);

}  // namespace camc::elaborate
