// `--watch`: runs a command again whenever a file that it read is saved.
#pragma once

#include <functional>

#include "compiler/cli/commands.h"

namespace camc::cli {

// Each run is a process of its own, so a save can end one that is under way. Call it before any thread is started. It
// gives 0 when it is interrupted.
int watch(const Invocation& invocation, const std::function<int(const Invocation&)>& run);

}  // namespace camc::cli
