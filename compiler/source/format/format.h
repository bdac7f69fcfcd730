// The one layout of a design. The author chooses where lines break; the formatter chooses every space, indent and blank
// line. It works on tokens, so it cannot reorder or respell anything, and it parses its own result to make sure.
#pragma once

#include <optional>
#include <string>

#include "compiler/source/diagnostics/diagnostic.h"

namespace camc::format {

// Nothing for a file with syntax errors, which are added to `diagnostics`, or with errors already there from decoding
// it.
std::optional<std::string> formatSource(const Sources& sources, FileId file, Diagnostics& diagnostics);

}  // namespace camc::format
