// `?`: the unknowns, with their ranges.
#pragma once

#include "compiler/elaborate/state/context.h"
#include "compiler/elaborate/typing/types.h"

namespace camc::statements {

// Ends the elaboration if the design has as many unknowns as it may.
void demandRoomForUnknown(const state::Context& context);

// The value of a `?`. Its dimension is that of its range, `type` or `shownIn`, whichever first says. `index` is set to
// its place in Model::variables.
state::Value newUnknown(state::Context& context, const std::string& path, const state::Entry& entry,
                        const state::Scope* scope, const typing::TypeSpec& type,
                        const std::optional<syntax::Unit>& shownIn, std::uint32_t& index);

// Notes that a kind's equation, which names these definitions, needs an absent input.
void dropEquation(state::Context& context, const state::Value& absent, std::vector<model::DefinitionId> named);

// The kinds' own unknowns that only dropped equations would have decided.
state::UndecidedUnknowns::ByPath findUndecided(state::Context& context);

// Reports a range that the `where`s on it leave nothing of.
void checkRanges(state::Context& context);

// A `?` that nothing gives a dimension is a plain number, which is the likely reason for a mismatch that names it.
void hintAtBareUnknowns(state::Context& context);

}  // namespace camc::statements
