#pragma once

#include <string>

#include "compiler/source/syntax/tree.h"

namespace camc::syntax {

// A tree without its spans, as nested brackets: `x = 1 + 2 mm` is `(define x (+ 1 2[mm]))`. Each file-level statement
// gets a line. Two texts mean the same if these are equal, which is how the formatter checks its work.
std::string asSExpression(const File& file);

}  // namespace camc::syntax
