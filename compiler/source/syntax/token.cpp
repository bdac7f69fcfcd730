#include "compiler/source/syntax/token.h"

#include <array>

namespace camc::syntax {
namespace {

using enum TokenKind;

struct Wording {
  std::string_view spelling;
  std::string_view description;
};

constexpr std::array wordings{
    Wording{},
#define FIXED(name, spelling) Wording{spelling, ""},
#define VARIED(name, description) Wording{"", description},
#include "grammar/tokens.def"
#undef FIXED
#undef VARIED
};

Wording wordingOf(TokenKind kind) {
  const auto index = static_cast<std::size_t>(kind);
  return index < wordings.size() ? wordings[index] : Wording{};
}

}  // namespace

std::string_view spelling(TokenKind kind) { return wordingOf(kind).spelling; }

std::string describe(TokenKind kind) {
  const Wording wording = wordingOf(kind);
  return wording.spelling.empty() ? std::string(wording.description) : "`" + std::string(wording.spelling) + "`";
}

TokenKind keyword(std::string_view word, TokenKind first, TokenKind last) {
  for (auto index = static_cast<std::size_t>(first); index <= static_cast<std::size_t>(last); ++index) {
    if (wordings[index].spelling == word) return static_cast<TokenKind>(index);
  }
  return Word;
}

bool isBinaryOperator(TokenKind kind) { return (kind >= Plus && kind <= NotEqual) || kind == And || kind == Or; }

bool beginsOperand(TokenKind kind) {
  return kind == Word || kind == Number || kind == Text || kind == True || kind == False || kind == OpenRound ||
         kind == OpenSquare;
}

bool endsOperand(TokenKind kind) {
  return kind == Word || kind == Number || kind == Units || kind == Superscript || kind == Text || kind == True ||
         kind == False || kind == CloseRound || kind == CloseSquare;
}

bool isDefinitionAt(const Tokens& tokens, std::size_t at) {
  if (!tokens.is(at, Word, Target)) return false;
  while (tokens.is(at + 1, Dot) && tokens.is(at + 2, Word)) at += 2;
  if (tokens.is(at + 1, Prime)) ++at;
  return tokens.is(at + 1, Assign, Colon, Tilde) && !tokens.startsLine(at + 1);
}

std::size_t endOfStatement(const Tokens& tokens, std::size_t begin) {
  std::size_t at = begin;
  for (std::size_t depth = 1; depth > 0;) {
    ++at;
    if (tokens.is(at, Begin)) ++depth;
    if (tokens.is(at, End)) --depth;
  }
  return at;
}

}  // namespace camc::syntax
