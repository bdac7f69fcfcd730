// Mistakes within one token, or in how a number is written.
#include <fmt/format.h>

#include "compiler/source/diagnostics/unicode.h"
#include "compiler/source/syntax/foreign.h"
#include "compiler/source/syntax/literals.h"
#include "compiler/source/syntax/mistakes.h"

namespace camc::syntax {
namespace {

using enum TokenKind;

std::optional<Diagnostic> strayCharacter(const Tokens& tokens, const Failure& failure) {
  // A name with a stray character in it stops the parser at its start.
  const std::size_t at = tokens.is(failure.at, Word) && tokens.is(failure.at + 1, Stray) ? failure.at + 1 : failure.at;
  if (!tokens.is(at, Stray)) return std::nullopt;
  const Span span = tokens.span(at);
  const char32_t code = unicode::characterAt(tokens.text(at), 0).code;
  const std::string number = fmt::format("U+{:04X}", static_cast<std::uint32_t>(code));
  if (unicode::isInvisible(code)) {
    return error("hidden-character", span, fmt::format("there is an invisible character, {}, here", number))
        .hint("delete it, or type the line again")
        .fix(span, "");
  }
  return error("unknown-character", span, fmt::format("`{}` ({}) has no meaning here", tokens.text(at), number))
      .hint(code == '!' ? "write `not x` to negate a condition, and `!=` for unequal"
                        : "a name is made of letters, digits and `_`, and a comment starts with `#`");
}

std::optional<Diagnostic> foreignOperator(const Tokens& tokens, const Failure& failure) {
  const std::size_t at = tokens.is(failure.at, Word) && failure.at == failure.first ? failure.at + 1 : failure.at;
  if (!tokens.is(at, Foreign)) return std::nullopt;
  const bool tolerance = tokens.text(at) == "+";  // of `+-`
  const Span span = tokens.span(at, tolerance ? at + 1 : at);
  const auto* found = std::ranges::find(foreignOperators, tolerance ? "±" : tokens.text(at), &ForeignOperator::written);
  Diagnostic diagnostic = error("foreign-operator", span, fmt::format("there is no operator `{}`", tokens.text(span)));
  if (!found->ours.empty()) {
    const bool isWord = unicode::isLetter(found->ours.front());
    diagnostic.fix(span, fmt::format("{}{}{}", isWord && tokens.touchesPrevious(at) ? " " : "", found->ours,
                                     isWord && tokens.touchesPrevious(at + 1) ? " " : ""));
  }
  return diagnostic.hint(std::string(found->advice));
}

std::optional<Diagnostic> unclosedText(const Tokens& tokens, const Failure& failure) {
  const std::size_t at = failure.at;
  if (!tokens.is(at, UnclosedText)) return std::nullopt;
  const bool inchMark = tokens.is(at - 1, Number) && tokens.touchesPrevious(at);
  return error("unclosed-text", tokens.span(at), "this quote is not closed on its line")
      .hint(inchMark ? fmt::format("for inches write `{} in`", written(tokens, at - 1)) : "add the closing `\"`");
}

std::optional<Diagnostic> singleQuotes(const Tokens& tokens, const Failure& failure) {
  const std::size_t at = failure.at;
  if ((!tokens.is(at, Prime) && tokens.text(at) != "‘") || endsOperand(tokens.kind(at - 1))) return std::nullopt;
  std::size_t closing = at + 1;
  while (!tokens.is(closing, Prime, End)) ++closing;
  Diagnostic diagnostic = error("single-quotes", tokens.span(at), "text goes in double quotes");
  if (!tokens.is(closing, Prime)) return diagnostic.hint("write `\"` on both sides");
  const std::string_view text = tokens.text({tokens.file, tokens.span(at).end, tokens.span(closing).begin});
  diagnostic.span = tokens.span(at, closing);
  return diagnostic.hint(fmt::format("write `\"{}\"`", excerpt(text)))
      .fix(diagnostic.span, fmt::format("\"{}\"", text));
}

std::optional<Diagnostic> malformedNumber(const Tokens& tokens, const Failure& failure) {
  if (!tokens.is(failure.at, MalformedNumber)) return std::nullopt;
  const Span span = tokens.span(failure.at);
  std::string mended(tokens.text(span));
  if (mended.starts_with('.') && tokens.touchesPrevious(failure.at) && tokens.is(failure.at - 1, Word)) {
    return error("malformed-number", span, "a field's name cannot start with a digit")
        .hint(fmt::format("for an element of a list write `{}[{}]`", written(tokens, failure.at - 1),
                          excerpt(mended.substr(1))));
  }
  Diagnostic diagnostic = error("malformed-number", span, fmt::format("`{}` is not a number", excerpt(mended)));
  if (mended.find('_') != std::string::npos) return diagnostic.hint("a `_` stands between two digits, as in `1_000`");
  const std::size_t point = mended.find('.');
  if (point != mended.rfind('.') || point > mended.find_first_of("eE")) {
    return diagnostic.hint("a number has one point, before any exponent; group its digits with `_`, as in `1_000.5`");
  }
  mended.insert(point == 0 ? 0 : point + 1, 1, '0');
  return diagnostic.hint(fmt::format("a point has digits on both sides: write `{}`", excerpt(mended)))
      .fix(span, mended);
}

bool isGroupOfDigits(std::string_view number) { return number.substr(0, number.find_first_of(".eE")).size() == 3; }

// Rewrites a number in groups of three digits, such as `1,200,000`, as `1_200_000`. Sets `last` to its last token.
std::string regrouped(const Tokens& tokens, std::size_t first, std::size_t stride, std::size_t& last) {
  std::string number(tokens.text(first));
  for (last = first; tokens.is(last + stride, Number) && isGroupOfDigits(tokens.text(last + stride)); last += stride) {
    if (stride == 2 && !(tokens.is(last + 1, Comma, DecimalComma) && tokens.touchesPrevious(last + 2))) break;
    number += fmt::format("_{}", tokens.text(last + stride));
  }
  return number;
}

std::optional<Diagnostic> decimalComma(const Tokens& tokens, const Failure& failure) {
  const std::size_t at = failure.at;
  const bool inNumber = tokens.is(at - 1, Number) && tokens.is(at + 1, Number) && tokens.touchesPrevious(at + 1);
  if (!tokens.is(at, DecimalComma) && !(tokens.is(at, Comma) && inNumber)) return std::nullopt;
  const std::string left = written(tokens, at - 1);
  const std::string right = written(tokens, at + 1);
  std::size_t last = 0;
  const std::string grouped = regrouped(tokens, at - 1, 2, last);
  const bool mayBeGroups = last > at && left != "0" && left.size() <= 3 && left.find('.') == std::string::npos;
  const bool mayBeDecimal = last <= at + 1 && (left + right).find('.') == std::string::npos;
  const bool mayBeTwo = openBracket(tokens, failure) && (right == "0" || !right.starts_with('0'));

  std::vector<std::string> readings;
  if (mayBeDecimal) readings.push_back(fmt::format("`{}.{}`", left, right));
  if (mayBeGroups) readings.push_back(fmt::format("`{}`", excerpt(grouped)));
  // `1.234,5` has a point between its thousands.
  if (const std::size_t point = left.find('.'); point <= 3 && point + 4 == left.size() && !left.starts_with('0'))
    readings.push_back(fmt::format("`{}_{}.{}`", left.substr(0, point), left.substr(point + 1), right));
  if (mayBeTwo || readings.empty()) readings.push_back(fmt::format("`{}, {}`", left, right));
  const Span span = tokens.span(at - 1, mayBeGroups ? last : at + 1);
  Diagnostic diagnostic =
      error("decimal-comma", span,
            fmt::format(fmt::runtime(mayBeTwo ? "`{}` could be one number with a decimal comma, or two numbers"
                                              : "`{}` has a comma, but numbers are written with a decimal point"),
                        excerpt(tokens.text(span))))
          .hint(fmt::format("write {}", fmt::join(readings, " or ")));
  // `1,600` could be 1.6 or 1600, so it gets no automatic fix.
  if (mayBeDecimal && !mayBeGroups) diagnostic.fix(tokens.span(at), ".");
  if (mayBeGroups && !mayBeDecimal) diagnostic.fix(span, grouped);
  if (mayBeTwo && !diagnostic.fixes.empty()) diagnostic.fix(tokens.span(at), ", ");
  return diagnostic;
}

std::optional<Diagnostic> spacedNumber(const Tokens& tokens, const Failure& failure) {
  const std::size_t at = failure.at;
  if (!tokens.is(at, Number) || !tokens.is(at - 1, Number) || tokens.startsLine(at)) return std::nullopt;
  const auto whole = numberValue(tokens.text(at - 1));
  if (tokens.is(at + 1, Slash) && tokens.is(at + 2, Number) && whole) {
    const Span span = tokens.span(at - 1, at + 2);
    const double part = numberValue(tokens.text(at)).value_or(0) / numberValue(tokens.text(at + 2)).value_or(1);
    const std::string decimal = fmt::format("{}", *whole + part);
    return error("spaced-number", span, fmt::format("`{}` is not one number", excerpt(tokens.text(span))))
        .hint(fmt::format("write `{}`", decimal))
        .fix(span, decimal);
  }
  std::size_t last = 0;
  const std::string grouped = regrouped(tokens, at - 1, 1, last);
  if (last < at || tokens.text(at - 1).size() > 3 || tokens.text(at - 1).find('.') != std::string_view::npos) {
    return std::nullopt;
  }
  const Span span = tokens.span(at - 1, last);
  Diagnostic diagnostic = error("spaced-number", span, "a number cannot have a space in it");
  if (openBracket(tokens, failure) && !tokens.text(at).starts_with('0')) {
    return diagnostic.hint(fmt::format("write `{}`, or put commas between several numbers", excerpt(grouped)));
  }
  return diagnostic.hint(fmt::format("write `{}`", excerpt(grouped))).fix(span, grouped);
}

}  // namespace

std::optional<Diagnostic> diagnoseToken(const Tokens& tokens, const Failure& failure) {
  return firstDiagnosis(
      {singleQuotes, strayCharacter, foreignOperator, unclosedText, malformedNumber, decimalComma, spacedNumber},
      tokens, failure);
}

}  // namespace camc::syntax
