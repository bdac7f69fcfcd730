// The instances that stand for a table's rows.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::lookup {

// The instance that a single picked value stands for, where it falls in `group`.
state::Instance& instanceIn(state::Context& context, const state::Value& picked,
                            const state::Alternatives::Group& group);

// Makes the row that a picked value stands for a part of the design, under the name of a definition.
void nameRow(state::Context& context, const state::Value& picked, model::DefinitionId name);

// An instance like those that a value or a list holds, for an editor to look into. Null if it holds none.
state::Instance* exampleIn(state::Context& context, const state::Value& value);

}  // namespace camc::lookup
