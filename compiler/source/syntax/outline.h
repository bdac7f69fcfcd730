#pragma once

#include <string>

#include "compiler/source/syntax/tree.h"

namespace camc::syntax {

// All that a tree means, without its spans, as nested brackets: `x = 1 + 2 mm` is `(define x (+ 1 2[mm]))`. One line a
// file-level statement. Two texts mean the same if their outlines are equal.
std::string outline(const File& file);

}  // namespace camc::syntax
