// Goes through a file or an instance statement by statement, so that each value is computed and the model's tables are
// filled in written order.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::statements {

void completeFile(state::Context& context, state::Module& module);
void completeInstance(state::Context& context, state::Instance& instance);

// After all files: the named rows that no statement led to, and the instances that a choice may pass over.
void completePicks(state::Context& context);

}  // namespace camc::statements
