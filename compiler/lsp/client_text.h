// Text as an editor sends it, which need not be valid Unicode.
#pragma once

#include <string>
#include <string_view>

#include "compiler/lsp/places.h"

namespace camc::lsp {

// An editor's buffer may hold half a surrogate pair, or bytes that are not UTF-8, and the JSON parser would refuse the
// whole message for it. This replaces each by U+FFFD, which is one UTF-16 unit as well, so columns stay as they are.
std::string withValidUnicode(std::string_view json);

// Replaces a range of the editor's own lines and columns. A point past the end of its line, or of the text, is that
// end.
void applyEdit(std::string& text, const Edit& edit);

}  // namespace camc::lsp
