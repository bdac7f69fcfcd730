// What is set from outside an instance's block: by a path in a file, by `--set`, by a sweep, or as a probe.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::statements {

// Everything that reaches into an instance from outside must have arrived before any is expanded.
void routeSettings(state::Context& context);

// Gives the statements that say which values the command will read.
std::span<const syntax::Statement> routeProbe(state::Context& context);

// Checks one of those statements. If it is called `optional`, its value may be absent. A list, such as
// `xs: [Length] = a.f()`, or one without a type, is computed whole, and becomes the definition `--xs`.
void requireForProbe(state::Context& context, const syntax::Statement& demand);

}  // namespace camc::statements
