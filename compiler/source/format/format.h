// `camc fmt`. The author chooses where lines break; the formatter chooses every space, indent and blank
// line. It works on tokens, so it cannot reorder or respell anything, and it parses its own result to make sure.
#pragma once

#include <optional>
#include <string>

#include "compiler/source/diagnostics/diagnostic.h"

namespace camc::format {

// Gives nothing if the file has syntax errors, which are added to `diagnostics`, or if `diagnostics` already holds an
// error from decoding it.
std::optional<std::string> formatSource(const Sources& sources, FileId file, Diagnostics& diagnostics);

}  // namespace camc::format
