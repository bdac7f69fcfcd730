// Terms as MathML. Browsers do not break a formula over lines, so a wide one is cut here, at its loosest operators,
// into several that flow like words.
#pragma once

#include "compiler/present/explain/term.h"

namespace camc::report {

// `relation`, if any, opens it and stays on its first line.
std::string mathml(const explain::Term& term, std::string_view relation = "");

}  // namespace camc::report
