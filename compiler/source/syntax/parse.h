#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "compiler/source/diagnostics/diagnostic.h"
#include "compiler/source/syntax/tree.h"

namespace camc::syntax {

// Decodes a file as people save it and adds it to `sources`. Bytes that cannot be read give an error and no text.
FileId addSource(Sources& sources, std::string name, std::string_view bytes, SourceOrigin origin,
                 Diagnostics& diagnostics);

File parse(const Sources& sources, FileId id, Diagnostics& diagnostics);

// A unit by itself, as in a table's header. Its spans are unknown.
std::optional<Unit> parseUnit(std::string_view text);

// A name typed outside a file, in the form in which names are compared.
std::string normalName(std::string_view text);

}  // namespace camc::syntax
