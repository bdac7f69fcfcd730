// Warns where a table's text is compared with text that differs from it only in letter case. `==` is exact, so such a
// row would otherwise drop out of a filter unnoticed.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::expressions {

// Both are single texts.
void warnOfLetterCase(state::Context& context, const state::Value& one, const state::Value& other, Span span);

}  // namespace camc::expressions
