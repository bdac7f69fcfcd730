// `show`: which values the output gives, and in which units.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::statements {

void addShow(state::Context& context, const syntax::Statement& statement, const state::Scope* scope);

// The definition that an item of `show` stands for, which is made if need be. `none` after an error.
model::DefinitionId definitionFor(state::Context& context, const syntax::Item& item, const state::Scope* scope);

}  // namespace camc::statements
