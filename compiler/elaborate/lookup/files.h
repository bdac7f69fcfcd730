// Reads the design and the files that it uses, and declares their names.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::lookup {

void loadModules(state::Context& context, FileId design);

// A path that is written in a file, as the operating system wants it.
std::string pathFrom(const state::Module& module, std::string written);

}  // namespace camc::lookup
