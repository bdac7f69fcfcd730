// Mistakes inside an expression: brackets, units and operators that are missing or out of place.
#include <fmt/format.h>

#include "compiler/source/syntax/literals.h"
#include "compiler/source/syntax/mistakes.h"

namespace camc::syntax {
namespace {

using enum TokenKind;

Span after(const Tokens& tokens, std::size_t at) { return {tokens.file, tokens.span(at).end, tokens.span(at).end}; }

// The first token of the operand that ends at `last`, with its calls, fields and indices.
std::size_t startOfOperand(const Tokens& tokens, const Failure& failure, std::size_t last) {
  std::size_t at = last;
  for (int depth = 0; at > failure.first; --at) {
    if (tokens.is(at, CloseRound, CloseSquare)) ++depth;
    if (tokens.is(at, OpenRound, OpenSquare)) --depth;
    const bool isSuffix =
        tokens.is(at, OpenRound, OpenSquare, Units, Superscript, Dot) && endsOperand(tokens.kind(at - 1));
    if (depth == 0 && !isSuffix && !tokens.is(at - 1, Dot)) break;
  }
  return at;
}

std::optional<Diagnostic> unpairedBracket(const Tokens& tokens, const Failure& failure) {
  const std::size_t at = failure.at;
  const auto open = openBracket(tokens, failure);
  if (!open) {
    if (!tokens.is(at, CloseRound, CloseSquare)) return std::nullopt;
    return error("unmatched-bracket", tokens.span(at), fmt::format("this `{}` closes nothing", tokens.text(at)))
        .hint(
            fmt::format("remove it, or add the `{}` that is missing before it", tokens.is(at, CloseRound) ? '(' : '['));
  }
  const bool round = tokens.is(*open, OpenRound);
  const bool atBlock = tokens.is(at, OpenBrace, Assign) && tokens.is(failure.first, Fn) && *open == failure.first + 2;
  if (!tokens.is(at, End, round ? CloseSquare : CloseRound) && !atBlock) return std::nullopt;
  const std::string closing = round ? ")" : "]";
  return error("unclosed-bracket", tokens.span(*open), fmt::format("this `{}` is never closed", tokens.text(*open)))
      .label(tokens.span(at), fmt::format("`{}` is needed by here", closing))
      .hint(fmt::format("add the missing `{}`", closing));
}

std::optional<Diagnostic> misplacedUnknown(const Tokens& tokens, const Failure& failure) {
  const bool followed = tokens.is(failure.at - 1, Question) && !tokens.is(failure.at, Where);
  if (!tokens.is(failure.at, Question) && !followed) return std::nullopt;
  const Span span = tokens.span(followed ? failure.at - 1 : failure.at);
  if (!followed && endsOperand(tokens.kind(failure.at - 1))) {
    return error("misplaced-unknown", span, "`?` cannot follow a value")
        .hint("write `if a then b else c` to choose, or `? near 3 mm` for an unknown with a first guess");
  }
  if (followed && !isBinaryOperator(tokens.kind(failure.at))) {
    return error("misplaced-unknown", tokens.span(failure.at),
                 fmt::format("`{}` cannot follow `?`", written(tokens, failure.at)))
        .hint("write `? in 1 mm .. 5 mm` for a range, `? near 3 mm` for a first guess, or `? -> mm` for the unit");
  }
  return error("misplaced-unknown", span, "`?` can only be the whole value of a definition")
      .hint("give the unknown a name, as in `x = ? in 1 .. 5`, and use that name here");
}

std::optional<Diagnostic> equalsForComparison(const Tokens& tokens, const Failure& failure) {
  const std::size_t at = tokens.is(failure.at, Target) ? failure.at + 1 : failure.at;
  if (!tokens.is(at, Assign) || failure.inType || failure.expects(Units) || failure.expects(In)) return std::nullopt;
  if (isComparison(tokens.kind(at - 1)) || tokens.is(at - 1, Assign)) {
    const std::string joined = fmt::format("{}=", tokens.text(at - 1));
    return error("foreign-operator", tokens.span(at - 1, at), "an operator cannot have a space in it")
        .hint(fmt::format("write `{}`", tokens.is(at - 1, Less, Greater, Assign) ? joined : written(tokens, at - 1)));
  }
  if (!tokens.is(at - 1, Target) && !endsOperand(tokens.kind(at - 1))) return std::nullopt;
  bool inCondition = tokens.is(failure.first, Target) || openBracket(tokens, failure);
  for (std::size_t each = failure.first; each < at; ++each) inCondition |= tokens.is(each, Check, Require, Where, If);
  if (!inCondition) return std::nullopt;
  return error("equals-for-comparison", tokens.span(at), "`=` defines a name, and cannot compare")
      .hint("write `==`")
      .fix(tokens.span(at), "==");
}

// `2 N m`, `2 N.m` and `-> N / mm`.
std::optional<Diagnostic> spacedUnit(const Tokens& tokens, const Failure& failure) {
  const std::size_t at = failure.at;
  if (!tokens.is(at - 1, Units) || tokens.startsLine(at)) return std::nullopt;
  const bool shown = tokens.is(at - 2, Arrow);
  const bool dotted = tokens.is(at, DotAfterLiteral) && tokens.is(at + 1, Word);
  const bool juxtaposed = tokens.is(at, Word, In) && !tokens.is(at + 1, OpenRound, Dot, Number);
  if (!juxtaposed && !dotted && !(shown && tokens.is(at, Star, Slash, Caret))) return std::nullopt;
  if (tokens.text(at) == "step" || tokens.text(at) == "to") return std::nullopt;
  std::string unit(tokens.text(at - 1));
  std::size_t last = at - 1;
  while (tokens.is(last + 1, Word, In, Superscript, Caret) || (tokens.is(last + 1, Number) && tokens.is(last, Caret)) ||
         (tokens.is(last + 1, Star, Slash, Dot, DotAfterLiteral) && (shown || tokens.touchesPrevious(last + 1)))) {
    ++last;
    // In `W/m K`, all that follows the `/` is below the line.
    if (tokens.is(last, Word, In) && !tokens.is(last - 1, Star, Slash))
      unit += unit.find('/') != std::string::npos ? '/' : '*';
    if (!tokens.is(last, Dot, DotAfterLiteral)) unit += tokens.text(last);
  }
  const Span span = tokens.span(at - 1, last);
  Diagnostic diagnostic = error("spaced-unit", span, "a unit is written without spaces, with `*` between its factors");
  diagnostic.hint(fmt::format("write `{}`", excerpt(unit))).fix(span, unit);
  if (shown) return diagnostic;
  const std::size_t value = dotted ? at - 1 : at;
  return diagnostic.hint(fmt::format("to multiply by a value write `{} * {}`", written(tokens, at - 2, value - 1),
                                     written(tokens, value, last)));
}

// `3 [mm]`.
std::optional<Diagnostic> unitInBrackets(const Tokens& tokens, const Failure& failure) {
  const std::size_t at = failure.at;
  if (!tokens.is(at, BracketAfterNumber) || !tokens.is(at + 1, Word, In, UnitSign)) return std::nullopt;
  std::size_t closing = at;
  while (!tokens.is(closing, CloseSquare, End)) ++closing;
  const std::string_view unit = tokens.text(tokens.span(at + 1, closing - 1));
  return error("misplaced-unit", tokens.span(at, closing), "a unit follows its number without brackets")
      .hint(fmt::format("write `{} {}`", written(tokens, at - 1), excerpt(unit)))
      .fix(tokens.span(at, closing), std::string(unit));
}

// `x[1] in`, `(a + b) mm` and `x %`.
std::optional<Diagnostic> misplacedUnit(const Tokens& tokens, const Failure& failure) {
  const std::size_t at = failure.at;
  if (failure.inType || !endsOperand(tokens.kind(at - 1)) || tokens.is(at - 1, Text)) return std::nullopt;
  const bool endsValue =
      tokens.is(at + 1, End, Comma, CloseRound, CloseSquare, Arrow) || isBinaryOperator(tokens.kind(at + 1));
  const bool mayBeUnit = tokens.is(at, In) || (tokens.is(at, Word) && tokens.is(at - 1, CloseRound, Superscript));
  if (!tokens.is(at, Units, UnitSign) && !(mayBeUnit && endsValue)) return std::nullopt;
  const std::size_t start = startOfOperand(tokens, failure, at - 1);
  const std::string value = written(tokens, start, at - 1);
  const std::string unit = written(tokens, at);
  if (unit == "%" && beginsOperand(tokens.kind(at + 1))) return std::nullopt;
  Diagnostic diagnostic =
      error("misplaced-unit", tokens.span(at), "a unit can only follow a number or a list in `[ ]`");
  // After `/` or `^` the product needs brackets, or the unit would go with the whole quotient or power.
  const bool bracketed = tokens.is(start - 1, Slash, Caret);
  auto product = [&](const std::string& left, const char* one) {
    return fmt::format(fmt::runtime(bracketed ? "({} * {}{})" : "{} * {}{}"), left, one, unit);
  };
  diagnostic.hint(fmt::format("write `{}`", product(value, "1 ")));
  if (!bracketed) {
    diagnostic.fix(after(tokens, at - 1), tokens.touchesPrevious(at) ? " * 1 " : " * 1");
  } else if (!tokens.is(at + 1, Caret, Superscript) &&
             !(tokens.is(at + 1, Star, Slash) && tokens.touchesPrevious(at + 1))) {
    diagnostic.fix(tokens.span(start, at), product(std::string(tokens.text(tokens.span(start, at - 1))), "1 "));
  }
  if (tokens.is(at, Word)) diagnostic.hint(fmt::format("if `{}` is a value, write `{}`", unit, product(value, "")));
  return diagnostic;
}

std::optional<Diagnostic> missingComma(const Tokens& tokens, const Failure& failure) {
  const std::size_t at = failure.at;
  if (tokens.is(at, Semicolon)) {
    return error("missing-comma", tokens.span(at), "inside brackets, values are separated by commas")
        .hint("write `,` in place of `;`")
        .fix(tokens.span(at), ",");
  }
  const auto open = openBracket(tokens, failure);
  if (!open || !endsOperand(tokens.kind(at - 1)) || !beginsOperand(tokens.kind(at))) return std::nullopt;
  const bool inGroup = tokens.is(*open, OpenRound) && !tokens.is(*open - 1, Word);
  const bool looksSeparate = tokens.startsLine(at) || tokens.is(at, Number, Text) || tokens.is(at + 1, Assign, Colon) ||
                             (tokens.is(*open, OpenSquare) && !tokens.touchesPrevious(at));
  if (inGroup || !looksSeparate) return std::nullopt;
  return error("missing-comma", tokens.span(at),
               fmt::format("a comma or an operator is missing before `{}`", written(tokens, at)))
      .hint(fmt::format("write `{}, {}`", written(tokens, at - 1), written(tokens, at)))
      .fix(after(tokens, at - 1), ",");
}

std::optional<Diagnostic> wordForOperator(const Tokens& tokens, const Failure& failure) {
  const bool takenForUnit =
      tokens.is(failure.at - 1, Units) && tokens.text(failure.at) != "to" && tokens.text(failure.at) != "x";
  const std::size_t at = takenForUnit ? failure.at - 1 : failure.at;
  const std::string_view word = tokens.text(at);
  if (!endsOperand(tokens.kind(at - 1)) || !beginsOperand(tokens.kind(at + 1))) return std::nullopt;
  const char* advice = word == "%"     ? "for a remainder write `a - b * floor(a / b)`; a comment starts with `#`"
                       : word == "mod" ? "for a remainder write `a - b * floor(a / b)`"
                       : word == "to"  ? "write a range with `..`"
                       : word == "x" || word == "х" ? "multiply with `*`"
                                                    : nullptr;
  if (advice == nullptr) return std::nullopt;
  return error("foreign-operator", tokens.span(at), fmt::format("there is no operator `{}`", word)).hint(advice);
}

std::optional<Diagnostic> missingOperator(const Tokens& tokens, const Failure& failure) {
  const std::size_t at = failure.at;
  if (!endsOperand(tokens.kind(at - 1)) || !beginsOperand(tokens.kind(at))) return std::nullopt;
  const bool afterValue = failure.expects(End) || failure.expects(CloseRound) || failure.expects(CloseSquare);
  if (!afterValue || tokens.is(at - 2, Input, Dimension, Use, Arrow) || tokens.text(at) == "step") return std::nullopt;
  if (tokens.is(at, Text) || tokens.is(at - 1, Text) || failure.inParameters) return std::nullopt;
  const std::size_t start = startOfOperand(tokens, failure, at - 1);
  const std::string left = written(tokens, start, at - 1);
  const std::string right =
      tokens.is(at, OpenRound) ? "(…)" : written(tokens, at) + (tokens.is(at + 1, OpenRound) ? "(…)" : "");
  Diagnostic diagnostic = error("missing-operator", tokens.span(at - 1, at),
                                fmt::format("an operator is missing between `{}` and `{}`", left, right));
  if (tokens.text(at - 1) == "°" && tokens.is(at, Number)) {
    return diagnostic.hint("write an angle in decimal degrees: `45.5°` for 45°30′");
  }
  if (tokens.is(failure.first, Show) && failure.expects(End)) {
    return diagnostic.hint(fmt::format("to show both, write `{}, {}`", left, right));
  }
  if (tokens.is(at - 1, Units) && tokens.is(at, Number) && tokens.is(at + 1, Units)) {  // `5 ft 3 in`
    return diagnostic.hint(fmt::format("to add them, write `({} + {})`", left, written(tokens, at, at + 1)));
  }
  if (tokens.is(start - 1, Slash)) {
    return diagnostic.hint(
        fmt::format("to divide by both, write `/ ({0} * {1})`; to multiply the quotient, `/ {0} * {1}`", left, right));
  }
  diagnostic.hint(fmt::format("to multiply, write `{} * {}`", left, right));
  if (!tokens.is(at - 1, Word)) return diagnostic.fix(after(tokens, at - 1), tokens.touchesPrevious(at) ? " * " : " *");
  if (tokens.is(at, Word)) diagnostic.hint(fmt::format("if `{1}` is a unit, write `{0} * 1 {1}`", left, right));
  return diagnostic.hint(fmt::format("if `{0}` is a function, write `{0}(…)`", left));
}

// Advice for a word or a sign that is valid elsewhere in the language, but not here.
const char* adviceOnPlace(const Tokens& tokens, const Failure& failure) {
  const bool wantsValue = failure.expects(Number);
  switch (tokens.kind(failure.at)) {
    case If:
      return wantsValue ? "put an `if` that is an operand in brackets: `2 * (if a then b else c)`"
                        : "the condition comes first: `if a then b else c`";
    case Not: return wantsValue ? "put a `not` that is an operand in brackets" : "write `not` before the condition";
    case Dots: return "a range follows `in`: `? in 1 .. 5` for an unknown, `[i for i in 1 .. 5]` for a list";
    case For: return "a `for` goes in a list or a call: `[2 * x for x in xs]`, `sum(x^2 for x in xs)`";
    case Arrow: return "`->` and a unit end a definition, an input or an item of `show`";
    case Where: return "`where` follows an input or a parameter; to test a result, write `check`";
    case Near: return "`near` follows an unknown: `x = ? near 3`";
    case Prime: return "a rate is only set, as in `x' = v`; to use it, give it a name";
    case Bar: return failure.inType ? nullptr : "write `abs(x)` for a magnitude, and `or` between conditions";
    case OpenBrace:
      return tokens.is(failure.first, Target)
                 ? "a list is written in `[ ]`, and an instance as `kind name { … }`, with no `=`"
                 : nullptr;
    case Comma:
      return failure.expects(End) && tokens.is(failure.first, Target) ? "a list is written in brackets: `[1, 2, 3]`"
                                                                      : nullptr;
    default: return nullptr;
  }
}

std::optional<Diagnostic> outOfPlace(const Tokens& tokens, const Failure& failure) {
  const char* advice = adviceOnPlace(tokens, failure);
  if (advice == nullptr || failure.expects(In)) return std::nullopt;
  return error("unexpected-text", tokens.span(failure.at),
               fmt::format("`{}` cannot stand here", written(tokens, failure.at)))
      .hint(advice);
}

}  // namespace

std::optional<Diagnostic> diagnoseExpression(const Tokens& tokens, const Failure& failure) {
  return firstDiagnosis({unpairedBracket, misplacedUnknown, equalsForComparison, wordForOperator, spacedUnit,
                         unitInBrackets, misplacedUnit, missingComma, missingOperator, outOfPlace},
                        tokens, failure);
}

}  // namespace camc::syntax
