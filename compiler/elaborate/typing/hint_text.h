// The pieces of a hint that offers a formula. People paste it as it stands, so it must mean what it seems to.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::typing {

// `text`, in brackets if `* …` or `/ …` after it would not act on all of it.
std::string asFactor(const std::string& text);
// The same for the text at `span`, shortened if it is long.
std::string asFactor(state::Context& context, Span span);

// ", which is 7.59 m/s" for `value` times `factor`, or nothing if that is not known before solving.
std::string whichIs(state::Context& context, const state::Value& value, double factor, model::UnitId unit);

}  // namespace camc::typing
