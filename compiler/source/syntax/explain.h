// Why the parser stopped, in the user's terms. The parser says only where, and what would have fitted. The tokens round
// that place are then held against the mistakes that people make, the most particular first.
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
  TokenKind block = TokenKind::None;  // Fn or Plot, in the block of one
  bool inType = false;
  bool inParameters = false;  // and not inside one of them

  bool expects(TokenKind kind) const { return std::ranges::find(expected, kind) != expected.end(); }
};

Diagnostic explain(const Tokens& tokens, const Failure& failure);
Diagnostic tooDeep(Span span);

// The families of mistakes. Each gives nothing if the failure is not of its kind.
std::optional<Diagnostic> explainToken(const Tokens& tokens, const Failure& failure);
std::optional<Diagnostic> explainStatement(const Tokens& tokens, const Failure& failure);
std::optional<Diagnostic> explainExpression(const Tokens& tokens, const Failure& failure);

// The text of tokens from `first` to `last`, cut to suit a message.
std::string written(const Tokens& tokens, std::size_t first, std::size_t last);
inline std::string written(const Tokens& tokens, std::size_t at) { return written(tokens, at, at); }

// The innermost `(` or `[` that is open where the parser stopped.
std::optional<std::size_t> openBracket(const Tokens& tokens, const Failure& failure);

// A rule of one family: it recognises one mistake.
using Explainer = std::optional<Diagnostic> (*)(const Tokens&, const Failure&);
std::optional<Diagnostic> firstExplanation(std::initializer_list<Explainer> explainers, const Tokens& tokens,
                                           const Failure& failure);

}  // namespace camc::syntax
