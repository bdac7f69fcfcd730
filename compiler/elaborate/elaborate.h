// From text to a model. Values are worked out on demand and remembered, which is what lets statements stand in any
// order, and lets a result need only the inputs that its formula really reaches.
//
// The work is done in layers, each of which includes only those before it:
//
//   state/        values, scopes and symbols, and the Context that holds the stores of one elaboration
//   lookup/       files, declarations, and what a name means in a scope
//   typing/       units, dimensions and types
//   expressions/  literals, lists, operators, `if` and `for`
//   calls/        functions, the user's and the built-in ones
//   statements/   values, instances, equations, checks, sweeps and plots, which fill the model's tables
//
// A layer reaches those after it only through state::Recursion. inspector.h opens the same lookup to an editor.
#pragma once

#include <functional>

#include "compiler/elaborate/state/options.h"
#include "compiler/model/model.h"
#include "compiler/source/diagnostics/diagnostic.h"

namespace camc::elaborate {

using state::FileReader;
using state::Options;

// A design with errors still gives a model, for an editor's sake; it cannot be planned.
// Definitions nest as deeply as they depend on each other, so call this within `onLargeStack`.
model::Model elaborate(Sources& sources, FileId design, const Options& options, Diagnostics& diagnostics);

// Runs `job` on a stack that holds the deepest design within the limits, and passes on what it throws.
void onLargeStack(const std::function<void()>& job);

}  // namespace camc::elaborate
