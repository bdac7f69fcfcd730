// Which statements a place in the text lies in.
#pragma once

#include <span>
#include <vector>

#include "compiler/source/syntax/tree.h"

namespace camc::syntax {

// The outermost first. A function's parameter counts as a statement inside it.
using Nesting = std::vector<const Statement*>;

Nesting nestingAt(std::span<const Statement> statements, std::uint32_t offset);

}  // namespace camc::syntax
