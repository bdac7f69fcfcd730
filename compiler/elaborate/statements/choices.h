// A `?` with a list or a `step`. Its position among its values is a parameter, so that one model serves all
// combinations. Where its value must be known to elaborate the design, as an option's must, the model is made for one
// position, which Options::positions gives.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::statements {

// `index` is set to its place in Model::variables.
state::Value newChoice(state::Context& context, const state::Member& member, const state::Scope* scope,
                       std::uint32_t& index);

// Puts Model::choices in the order in which they are written.
void sortChoices(state::Context& context);

}  // namespace camc::statements
