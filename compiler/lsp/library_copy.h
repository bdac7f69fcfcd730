// The library lives inside the binary, and an editor can open only files. So going to a definition in it writes a
// read-only copy under the user's cache folder.
#pragma once

#include <optional>
#include <string>

#include "compiler/source/diagnostics/source.h"

namespace camc::lsp {

// The copy's path; nothing if it cannot be written.
std::optional<std::string> copyOfLibraryFile(const SourceFile& file);

bool isLibraryCopy(const std::string& path);

}  // namespace camc::lsp
