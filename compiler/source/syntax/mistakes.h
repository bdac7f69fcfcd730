// Turns a syntax error into a message that says what to fix. The parser knows only where it stopped and what would have
// fitted there. The tokens around that place are matched against common mistakes, the most specific first.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "compiler/source/diagnostics/diagnostic.h"
#include "compiler/source/syntax/token.h"

namespace camc::syntax {

struct Failure {
  std::size_t first = 0;  // the statement's first token, after its Begin
  std::size_t at = 0;     // the token that does not fit
  std::vector<TokenKind> expected;
  TokenKind block = TokenKind::None;  // Fn or Plot, if the statement is in the block of one
  bool inType = false;
  bool inParameters = false;  // in a function's list of parameters, but not inside one of them

  bool expects(TokenKind kind) const { return std::ranges::find(expected, kind) != expected.end(); }
};

Diagnostic diagnose(const Tokens& tokens, const Failure& failure);
Diagnostic tooDeep(Span span);

// The families of mistakes. Each gives nothing if the failure is not of its kind.
std::optional<Diagnostic> diagnoseToken(const Tokens& tokens, const Failure& failure);
std::optional<Diagnostic> diagnoseStatement(const Tokens& tokens, const Failure& failure);
std::optional<Diagnostic> diagnoseExpression(const Tokens& tokens, const Failure& failure);

// The text of tokens from `first` to `last`, cut to suit a message.
std::string written(const Tokens& tokens, std::size_t first, std::size_t last);
inline std::string written(const Tokens& tokens, std::size_t at) { return written(tokens, at, at); }

// The innermost `(` or `[` that is open where the parser stopped.
std::optional<std::size_t> openBracket(const Tokens& tokens, const Failure& failure);

// Recognises one mistake, and gives nothing for any other.
using MistakeRule = std::optional<Diagnostic> (*)(const Tokens&, const Failure&);
std::optional<Diagnostic> firstDiagnosis(std::initializer_list<MistakeRule> rules, const Tokens& tokens,
                                         const Failure& failure);

}  // namespace camc::syntax
