#pragma once

#include "compiler/elaborate/context.h"
#include "compiler/elaborate/types.h"

namespace camc::elaborate {

// The value of a `?`. Its dimension is that of `type`, its range or `shownIn`, whichever first says.
// `index` is set to its place in Model::variables.
Value newUnknown(Context& context, const std::string& path, const Statement& statement, const Scope* scope,
                 const TypeSpec& type, const std::optional<syntax::Unit>& shownIn, std::uint32_t& index);

// Notes that a kind's equation, which names these definitions, needs an absent input.
void dropEquation(Context& context, const Value& absent, std::vector<DefinitionId> named);

// The kinds' own unknowns that only dropped equations would have decided. They are absent too, which takes another
// elaboration, since they were used before that could be known.
UndecidedUnknowns findUndecided(Context& context);

// Reports a range that the `where`s on it leave nothing of.
void checkRanges(Context& context);

}  // namespace camc::elaborate
