// Text to the tokens of grammar/Cam.g4, in three linear passes. They settle all that depends on spacing and position,
// which leaves the grammar without ambiguity. Bad text becomes a token that the parser stops at.
#pragma once

#include <optional>

#include "compiler/source/diagnostics/diagnostic.h"
#include "compiler/source/syntax/token.h"

namespace camc::syntax {

// Words, numbers, text and signs, in the `part` of `source`; and the comments. Stops one token past `maxFileTokens`.
Tokens scan(std::string_view source, Span part);

// Puts Begin and End round each statement. They always pair up, and so do braces, whatever the text.
void markStatements(Tokens& tokens, Diagnostics& diagnostics);

// Makes one token of each unit, and tells keywords, targets, heads and labels from other words and text.
void assignRoles(Tokens& tokens);

inline Tokens tokenize(std::string_view source, Span part, Diagnostics& diagnostics) {
  Tokens tokens = scan(source, part);
  markStatements(tokens, diagnostics);
  assignRoles(tokens);
  return tokens;
}

// The longest unit that starts at the scanned token `at`, which is moved past it.
std::optional<Unit> readUnit(const Tokens& tokens, std::size_t& at);

}  // namespace camc::syntax
