// The values of files and the fields of instances: given, unknown, random, varied, states, or worked out.
#pragma once

#include "compiler/elaborate/context.h"

namespace camc::elaborate {

Member* newMember(Context& context, std::string path, Instance* owner, const Entry& declared);

// Makes it a state.
void giveRate(Context& context, Member& member, const Entry& rate);
Diagnostic rateWithoutStart(const syntax::Name& name);

// The user's line that gives it its value, or else its instance's.
Span siteOf(Context& context, const Member& member);

// Adds the equation that setting a kind's result stands for.
void equateResult(Context& context, Member& result);

DefinitionId newDefinition(Context& context, Definition definition);
// Marks `value` as that of a definition, to be shown in `unit` or else in the usual one.
Value nameValue(Context& context, Value value, DefinitionId id, UnitId unit);

}  // namespace camc::elaborate
