#include <array>

#include "compiler/source/diagnostics/unicode.h"
#include "compiler/source/syntax/foreign.h"
#include "compiler/source/syntax/limits.h"
#include "compiler/source/syntax/literals.h"
#include "compiler/source/syntax/tokenize.h"

namespace camc::syntax {
namespace {

using enum TokenKind;

struct Sign {
  std::string_view written;
  TokenKind kind;
};

// The first match wins, so `==` must be listed before `=`.
constexpr auto signs = std::to_array<Sign>({
    {"==", Equal},      {"=", Assign},        {"(", OpenRound},    {")", CloseRound},   {",", Comma},
    {"*", Star},        {"/", Slash},         {"+", Plus},         {"->", Arrow},       {"-", Minus},
    {"^", Caret},       {":", Colon},         {"..", Dots},        {".", Dot},          {"[", OpenSquare},
    {"]", CloseSquare}, {"{", OpenBrace},     {"}", CloseBrace},   {";", Semicolon},    {"<=", LessEqual},
    {"<", Less},        {">=", GreaterEqual}, {">", Greater},      {"!=", NotEqual},    {"?", Question},
    {"~", Tilde},       {"|", Bar},           {"'", Prime},        {"%", UnitSign},     {"−>", Arrow},
    {"−", Minus},       {"‐", Minus},         {"‑", Minus},        {"×", Star},         {"·", Star},
    {"⋅", Star},        {"∙", Star},          {"∗", Star},         {"÷", Slash},        {"∕", Slash},
    {"≤", LessEqual},   {"⩽", LessEqual},     {"≥", GreaterEqual}, {"⩾", GreaterEqual}, {"≠", NotEqual},
    {"→", Arrow},       {"∼", Tilde},         {"’", Prime},        {"ʼ", Prime},        {"′", Prime},
    {"‰", UnitSign},    {"℃", UnitSign},      {"℉", UnitSign},
});

bool isDigit(char32_t code) { return code >= '0' && code <= '9'; }
bool isDegreeSign(char32_t code) { return code == U'°' || code == U'º' || code == U'˚'; }
bool isLetter(char32_t code) { return unicode::isLetter(code) && code != U'ʼ' && code != U'º'; }
bool isSubscriptDigit(char32_t code) { return code >= U'₀' && code <= U'₉'; }
bool isSuperscript(char32_t code) { return code >= 0x80 && plainOfSuperscript(code) != '\0'; }

bool continuesName(char32_t code) {
  return isLetter(code) || code == '_' || unicode::isMarkOrDigit(code) || isSubscriptDigit(code);
}

// The quotes that may close text opened by `opening`, the better one first; none if it is no quote.
std::u32string_view closingQuotes(char32_t opening) {
  switch (opening) {
    case '"': return U"\"”";
    case U'“': return U"”\"“";
    case U'”': return U"”\"";
    case U'„': return U"“”\"";
    case U'«': return U"»";
    default: return U"";
  }
}

class Scanner {
 public:
  Scanner(std::string_view source, Span part) : text_(source.substr(0, part.end)), at_(part.begin) {
    tokens_.file = part.file;
    tokens_.source = source;
  }

  Tokens run() && {
    bool startsLine = true;
    while (at_ < text_.size() && tokens_.size() <= maxFileTokens) {
      const auto begin = offset();
      if (peek() == '\n') {
        startsLine = true;
        advance();
      } else if (isBlank(peek())) {
        advance();
      } else if (peek() == '#') {
        at_ = std::min(text_.find('\n', at_), text_.size());
        tokens_.comments.push_back({tokens_.file, begin, offset()});
      } else {
        const TokenKind kind = token();
        tokens_.list.push_back({kind, startsLine, begin, offset()});
        startsLine = false;
      }
    }
    return std::move(tokens_);
  }

 private:
  std::uint32_t offset() const { return static_cast<std::uint32_t>(at_); }
  char32_t codeAt(std::size_t at) const { return unicode::characterAt(text_, at).code; }
  char32_t peek() const { return codeAt(at_); }
  char32_t peekSecond() const { return codeAt(at_ + unicode::characterAt(text_, at_).size); }
  void advance() { at_ += unicode::characterAt(text_, at_).size; }

  template <typename Test>
  void advanceWhile(Test test) {
    for (auto next = unicode::characterAt(text_, at_); test(next.code); next = unicode::characterAt(text_, at_)) {
      at_ += next.size;
    }
  }

  bool accept(std::string_view written) {
    if (text_[at_] != written.front() || !text_.substr(at_).starts_with(written)) return false;
    at_ += written.size();
    return true;
  }

  TokenKind token() {
    const char32_t first = peek();
    if (isLetter(first) || first == '_') return word();
    if (isDigit(first) || (first == '.' && isDigit(peekSecond()))) return number();
    if (!closingQuotes(first).empty()) return text();
    if (isSuperscript(first)) return superscript();
    if (isDegreeSign(first)) {
      advance();
      advanceWhile(isLetter);
      return UnitSign;
    }
    return sign();
  }

  TokenKind word() {
    const std::size_t begin = at_;
    char32_t last = 0;
    while (continuesName(peek()) || (isApostrophe(peek()) && last != '_' && !isDigit(last) && isLetter(peekSecond()))) {
      last = peek();
      advance();
    }
    return keyword(text_.substr(begin, at_ - begin), And, False);
  }

  // Skips digits, and any `_` between two of them. False if there were none.
  bool digits() {
    const std::size_t begin = at_;
    advanceWhile([](char32_t code) { return isDigit(code) || code == '_'; });
    const std::string_view run = text_.substr(begin, at_ - begin);
    return !run.empty() && run.front() != '_' && run.back() != '_' && run.find("__") == std::string_view::npos;
  }

  bool atPoint() const { return peek() == '.' && peekSecond() != '.'; }

  void exponent() {
    if (peek() != 'e' && peek() != 'E') return;
    const std::size_t before = at_;
    advance();
    if (peek() == '+' || peek() == '-' || peek() == U'−') advance();
    if (!isDigit(peek())) at_ = before;
    advanceWhile(isDigit);
  }

  TokenKind number() {
    bool wellFormed = digits();
    if (atPoint()) {
      advance();
      wellFormed = digits() && wellFormed;
    }
    exponent();
    while (atPoint() || peek() == '_') {
      wellFormed = false;
      advance();
      digits();
    }
    return wellFormed ? Number : MalformedNumber;
  }

  TokenKind superscript() {
    if (peek() == U'⁻' || peek() == U'⁺') advance();
    const std::size_t begin = at_;
    advanceWhile([](char32_t code) { return isDigit(plainOfSuperscript(code)); });
    return at_ > begin ? Superscript : Stray;
  }

  // Straight quotes may hold curly ones, so `”` closes them only on a line that has no other `"`.
  TokenKind text() {
    const char32_t opening = peek();
    const std::u32string_view closing = closingQuotes(opening);
    advance();
    std::size_t fallback = 0;
    while (at_ < text_.size() && peek() != '\n') {
      const char32_t code = peek();
      advance();
      if (closing.find(code) == std::u32string_view::npos) continue;
      if (opening != '"' || code == '"') return Text;
      if (fallback == 0) fallback = at_;
    }
    if (fallback == 0) return UnclosedText;
    at_ = fallback;
    return Text;
  }

  TokenKind sign() {
    for (const ForeignOperator& each : foreignOperators) {
      if (accept(each.written)) return Foreign;
    }
    for (const Sign& each : signs) {
      if (accept(each.written)) return each.kind;
    }
    advance();
    return Stray;
  }

  std::string_view text_;
  std::size_t at_;
  Tokens tokens_;
};

}  // namespace

Tokens scan(std::string_view source, Span part) { return Scanner(source, part).run(); }

}  // namespace camc::syntax
