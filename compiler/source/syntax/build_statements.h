#pragma once

#include "compiler/source/diagnostics/diagnostic.h"
#include "compiler/source/syntax/token.h"

namespace camc::syntax {

// Parses the tokens, and gives the file-level statements without their documentation.
std::vector<Statement> buildStatements(const Tokens& tokens, Diagnostics& diagnostics);

}  // namespace camc::syntax
