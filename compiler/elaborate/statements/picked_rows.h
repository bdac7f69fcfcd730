// What a picked row or instance brings to the design: its inputs, and checks that hold only where it is picked.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::statements {

// The column that sets a member, if it is an input of a row and nothing else sets it.
const state::Catalogue::Column* columnOf(const state::Member& member);

// Its value there. Where the cell is empty that is its default, or a fault if it has none.
state::Value cellOf(state::Context& context, const state::Member& input, const state::Catalogue::Column& column);

// A row's checks count only if there is such a row, and its cells hold what they need.
void restrictToRow(state::Context& context, const state::Row& row);

// A kind's check is not checked where what is picked lacks an input that it needs.
void restrictToSet(state::Context& context, model::Check& check);

// The checks and `where`s of the declared instances that a choice passes over do not count.
void restrictToChosen(state::Context& context);

}  // namespace camc::statements
