// A unit is the longest run of touching tokens that reads as one. What does not fit is left for the parser: `10 mm/2`
// is ten millimetres over two, and `2 mm*sin(x)` a product.
#include <cmath>
#include <numeric>

#include "compiler/source/diagnostics/unicode.h"
#include "compiler/source/syntax/limits.h"
#include "compiler/source/syntax/literals.h"
#include "compiler/source/syntax/parse.h"
#include "compiler/source/syntax/tokenize.h"

namespace camc::syntax {
namespace {

using enum TokenKind;
using Factors = std::vector<UnitFactor>;

// Bounds the work of backing out of brackets that turn out to hold an expression.
constexpr int deepestBrackets = 8;

struct Ratio {
  long long numerator = 1;
  long long denominator = 1;
};

std::optional<Ratio> reduced(long long numerator, long long denominator) {
  if (denominator <= 0) return std::nullopt;
  const long long common = std::gcd(numerator, denominator);
  const Ratio ratio{numerator / common, denominator / common};
  if (std::abs(ratio.numerator) > maxUnitExponent || ratio.denominator > maxUnitExponent) return std::nullopt;
  return ratio;
}

// A decimal as the exact fraction that it spells.
std::optional<Ratio> ratioOf(std::string_view written) {
  const auto value = numberValue(written);
  if (!value || std::abs(*value) > maxUnitExponent) return std::nullopt;
  const long long scaled = std::llround(*value * maxUnitExponent);
  if (static_cast<double>(scaled) / maxUnitExponent != *value) return std::nullopt;
  return reduced(scaled, maxUnitExponent);
}

std::string symbolOf(const Tokens& tokens, std::size_t at) {
  const std::string_view written = tokens.text(at);
  if (!tokens.is(at, UnitSign) || written == "%" || written == "‰") return normalName(written);
  if (written == "℃") return "°C";
  if (written == "℉") return "°F";
  return "°" + normalName(written.substr(unicode::characterAt(written, 0).size));
}

std::string plainText(const Tokens& tokens, std::size_t at) {
  if (tokens.is(at, Superscript)) return "^" + superscriptText(tokens.text(at));
  const std::string_view fixed = spelling(tokens.kind(at));
  return fixed.empty() ? symbolOf(tokens, at) : std::string(fixed);
}

// Each function reads from `at_` on. After a failure its caller puts `at_` back.
class UnitReader {
 public:
  UnitReader(const Tokens& tokens, std::size_t first) : tokens_(tokens), first_(first), at_(first) {}

  std::size_t end() const { return at_; }

  std::optional<Factors> product(int depth) {
    auto factors = isOne() ? Factors{} : power(depth);
    if (!factors) return std::nullopt;
    for (std::size_t before = at_; accept(Star) || accept(Slash); before = at_) {
      const bool divides = tokens_.is(before, Slash);
      auto next = power(depth);
      if (!next) {
        at_ = before;
        break;
      }
      for (UnitFactor& factor : *next) {
        if (divides) factor.numerator = -factor.numerator;
        factor.divides = factor.divides || divides;
        factors->push_back(std::move(factor));
      }
    }
    if (factors->empty()) return std::nullopt;
    return factors;
  }

 private:
  bool accept(TokenKind kind) {
    if (!tokens_.is(at_, kind) || (at_ != first_ && !tokens_.touchesPrevious(at_))) return false;
    ++at_;
    return true;
  }

  // The `1` of `1/s`.
  bool isOne() { return tokens_.text(at_) == "1" && tokens_.is(at_ + 1, Slash) && accept(Number); }

  std::optional<Factors> base(int depth) {
    if (depth < deepestBrackets && accept(OpenRound)) {
      auto inner = product(depth + 1);
      return accept(CloseRound) ? inner : std::nullopt;
    }
    const std::size_t name = at_;
    if (!accept(Word) && !accept(In) && !accept(UnitSign)) return std::nullopt;
    const bool isValue = tokens_.is(at_, OpenRound, OpenSquare) || (tokens_.is(at_, Dot) && name != first_);
    if (isValue && tokens_.touchesPrevious(at_)) return std::nullopt;
    return Factors{{{symbolOf(tokens_, name), tokens_.span(name)}}};
  }

  std::optional<Ratio> signedNumber() {
    const bool negative = accept(Minus);
    auto ratio = accept(Number) ? ratioOf(tokens_.text(at_ - 1)) : std::nullopt;
    if (ratio && negative) ratio->numerator = -ratio->numerator;
    return ratio;
  }

  std::optional<Ratio> exponent() {
    if (accept(Superscript)) return ratioOf(superscriptText(tokens_.text(at_ - 1)));
    if (!accept(Caret)) return std::nullopt;
    if (!accept(OpenRound)) return signedNumber();
    const auto top = signedNumber();
    const auto bottom = accept(Slash) ? signedNumber() : Ratio{};
    if (!top || !bottom || !accept(CloseRound)) return std::nullopt;
    return reduced(top->numerator * bottom->denominator, top->denominator * bottom->numerator);
  }

  std::optional<Factors> power(int depth) {
    auto factors = base(depth);
    if (!factors) return std::nullopt;
    const std::size_t before = at_;
    const auto ratio = exponent();
    if (!ratio) {
      at_ = before;
      return factors;
    }
    for (UnitFactor& factor : *factors) {
      const auto raised = reduced(factor.numerator * ratio->numerator, factor.denominator * ratio->denominator);
      if (!raised) return std::nullopt;
      factor.numerator = static_cast<int>(raised->numerator);
      factor.denominator = static_cast<int>(raised->denominator);
    }
    return factors;
  }

  const Tokens& tokens_;
  std::size_t first_;
  std::size_t at_;
};

}  // namespace

std::optional<Unit> readUnit(const Tokens& tokens, std::size_t& at) {
  UnitReader reader(tokens, at);
  auto factors = reader.product(0);
  if (!factors) return std::nullopt;
  Unit unit{"", tokens.span(at, reader.end() - 1), std::move(*factors)};
  for (; at < reader.end(); ++at) unit.text += plainText(tokens, at);
  return unit;
}

std::optional<Unit> parseUnit(std::string_view text) {
  if (text.size() > maxFileBytes) return std::nullopt;
  const Tokens tokens = scan(text, {noFile, 0, static_cast<std::uint32_t>(text.size())});
  std::size_t at = 0;
  auto unit = readUnit(tokens, at);
  if (at != tokens.size() || !tokens.comments.empty()) return std::nullopt;
  return unit;
}

}  // namespace camc::syntax
