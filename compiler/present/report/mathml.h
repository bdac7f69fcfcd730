// Terms as MathML. Browsers do not break a formula over lines, so a wide one is cut here, at its loosest operators,
// into several that flow like words.
#pragma once

#include "compiler/present/explain/term.h"

namespace camc::report {

// `relation`, such as "=", is put in front and kept on the first line.
std::string mathml(const explain::Term& term, std::string_view relation = "");

}  // namespace camc::report
