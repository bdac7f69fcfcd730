// Tokens. `kind`, `is` and `text` accept any index, so code that looks ahead or behind needs no bounds checks.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "compiler/source/syntax/tree.h"

namespace camc::syntax {

enum class TokenKind : std::uint8_t {
  None,  // outside the text
#define FIXED(name, spelling) name,
#define VARIED(name, description) name,
#include "grammar/tokens.def"
#undef FIXED
#undef VARIED
  // The grammar has none of these. Any that is left after `tokenize` stops the parser, and mistakes.h then says why.
  Semicolon,
  UnitSign,  // `%`, `°` or `°C`
  Foreign,   // an operator of some other notation, such as `**`
  Stray,     // a character with no meaning
  UnclosedText,
  MalformedNumber,
  DecimalComma,
  LeadingSign,         // a `-` or `+` that opens a line
  DotAfterLiteral,     // `2 N.m`
  BracketAfterNumber,  // `3 [mm]`
};

struct Token {
  TokenKind kind = TokenKind::None;
  bool startsLine = false;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
  std::uint32_t unit = 0;  // for Units, its index in Tokens::units
};

struct Tokens {
  FileId file = noFile;
  std::string_view source;  // the whole file's text
  std::vector<Token> list;
  std::vector<Unit> units;
  std::vector<Span> comments;

  std::size_t size() const { return list.size(); }
  TokenKind kind(std::size_t at) const { return at < size() ? list[at].kind : TokenKind::None; }
  template <typename... Kinds>
  bool is(std::size_t at, Kinds... kinds) const {
    return ((kind(at) == kinds) || ...);
  }
  bool startsLine(std::size_t at) const { return at < size() && list[at].startsLine; }
  bool touchesPrevious(std::size_t at) const { return at > 0 && at < size() && list[at - 1].end == list[at].begin; }

  // From the token `first` to the token `last`, which must exist.
  Span span(std::size_t first, std::size_t last) const { return {file, list[first].begin, list[last].end}; }
  Span span(std::size_t at) const { return span(at, at); }
  std::string_view text(Span part) const { return source.substr(part.begin, part.end - part.begin); }
  std::string_view text(std::size_t at) const { return at < size() ? text(span(at)) : std::string_view(); }
};

// Empty for a kind with no one spelling.
std::string_view spelling(TokenKind kind);
// For a message: "a name", or "`then`".
std::string describe(TokenKind kind);
// The keyword among the kinds from `first` to `last` that is spelt `word`, or else Word.
TokenKind keyword(std::string_view word, TokenKind first, TokenKind last);

inline bool isReserved(TokenKind kind) { return kind >= TokenKind::And && kind <= TokenKind::False; }
inline bool opensStatement(TokenKind kind) { return kind >= TokenKind::Use && kind <= TokenKind::Vary; }
inline bool isComparison(TokenKind kind) { return kind >= TokenKind::Less && kind <= TokenKind::NotEqual; }
bool isBinaryOperator(TokenKind kind);
bool beginsOperand(TokenKind kind);
bool endsOperand(TokenKind kind);

// Whether a name or a path stands at `at`, and then `=`, `:`, `~` or `' =`.
bool isDefinitionAt(const Tokens& tokens, std::size_t at);
// The End that pairs with the Begin at `begin`.
std::size_t endOfStatement(const Tokens& tokens, std::size_t begin);

}  // namespace camc::syntax
