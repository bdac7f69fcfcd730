// What the name under the cursor is, and where it comes from.
#pragma once

#include <optional>
#include <string>

#include "compiler/lsp/cursor.h"
#include "compiler/present/reference/page.h"

namespace camc::lsp {

struct Hover {
  Range range;
  reference::Page page;
};

std::optional<Hover> hoverAt(Cursor& cursor, const Analysis& analysis);

// Where a name leads: to the line that sets its value. From that line, or if there is none, to its declaration.
std::optional<Location> definitionAt(Cursor& cursor, const Analysis& analysis);

}  // namespace camc::lsp
