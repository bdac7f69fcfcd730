// A statement's tree as bytes, so that the library is parsed when camc is built and not each time that it runs.
#pragma once

#include <string>

#include "compiler/source/syntax/tree.h"

namespace camc::library {

std::string storeTree(syntax::Statement statement);

// `bytes` are those of `storeTree` in the same build, and are trusted. All spans are placed in `file`.
syntax::Statement loadTree(const char* bytes, FileId file);

}  // namespace camc::library
