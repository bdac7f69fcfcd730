#include "compiler/source/syntax/mistakes.h"

#include <fmt/format.h>

#include "compiler/source/syntax/limits.h"
#include "compiler/source/syntax/literals.h"

namespace camc::syntax {
namespace {

using enum TokenKind;

// How a statement is written, by the token that opens it.
const char* exampleOf(const Tokens& tokens, const Failure& failure) {
  switch (tokens.kind(failure.first)) {
    case Use: return tokens.text(failure.first + 1).ends_with("units") ? "use us_units" : "use \"parts/selector.cam\"";
    case UnitWord: return "unit kgf = 9.80665 N";
    case Dimension: return "dimension Force = Mass * Length / Time^2";
    case Input: return "input width: Length = 10 mm where width > 0";
    case Require: return "require a == b";
    case Check: return "check \"it fits\": a <= b";
    case Where: return "where \"must be positive\": a > 0";
    case Minimize: return "minimize mass";
    case Maximize: return "maximize life";
    case Show: return "show a, b -> mm";
    case Fn: return "fn area(d: Length) = pi * d^2 / 4";
    case Native: return "native fn _kernel(x: [Length]): Force";
    case Kind: return "kind leaf { input length: Length }";
    case Sweep: return "sweep speeds { vary speed in [100, 200] rpm }";
    case Vary: return "vary speed in 100 rpm .. 200 rpm step 10 rpm";
    case Plot: return "plot \"title\" { line \"label\": xs, ys }";
    case Head: return failure.block == Plot ? "line \"label\": xs, ys" : "leaf b like a { length = 40 mm }";
    default: break;
  }
  for (std::size_t at = failure.first; at < failure.at; ++at) {
    if (tokens.is(at, Question)) return "width = ? in 1 mm .. 5 mm near 3 mm";
    if (tokens.is(at, For)) return "[2 * i for i in 1 .. 10]";
  }
  return failure.inType || tokens.is(failure.at - 1, Colon) ? "load: Force = 10 N" : nullptr;
}

std::string expectation(const Tokens& tokens, const Failure& failure) {
  if (failure.expects(Number)) return failure.inType && !failure.expects(True) ? "a type" : "a value";
  if (tokens.is(failure.at - 1, Colon) && failure.expects(Word)) return "a type";
  std::vector<std::string> names;
  for (const TokenKind kind : failure.expected) {
    if (std::ranges::find(names, describe(kind)) == names.end()) names.push_back(describe(kind));
  }
  return fmt::format("{}", fmt::join(names, " or "));
}

Diagnostic unexpected(const Tokens& tokens, const Failure& failure) {
  const std::size_t at = failure.at;
  const std::string wanted = expectation(tokens, failure);
  const std::string message =
      tokens.is(at, End)     ? fmt::format("expected {} after `{}`", wanted, written(tokens, at - 1))
      : failure.expects(End) ? fmt::format("`{}` cannot follow `{}`", written(tokens, at), written(tokens, at - 1))
                             : fmt::format("expected {} here, not `{}`", wanted, written(tokens, at));
  Diagnostic diagnostic = error("unexpected-text", tokens.span(tokens.is(at, End) ? at - 1 : at), message);
  if (failure.expects(Then) || failure.expects(Else)) {
    diagnostic.hint("an `if` has both branches: `if a > b then a else b`");
  } else if (const char* example = exampleOf(tokens, failure)) {
    diagnostic.hint(fmt::format("it is written like `{}`", example));
  } else if (tokens.is(at - 1, Assign)) {
    diagnostic.hint("give it a value, or write `?` to solve for it");
  }
  return diagnostic;
}

}  // namespace

std::string written(const Tokens& tokens, std::size_t first, std::size_t last) {
  return excerpt(tokens.text(tokens.span(first, last)));
}

std::optional<std::size_t> openBracket(const Tokens& tokens, const Failure& failure) {
  std::size_t closed = 0;
  for (std::size_t at = failure.at; at-- > failure.first;) {
    if (tokens.is(at, CloseRound, CloseSquare)) ++closed;
    if (tokens.is(at, OpenRound, OpenSquare) && closed-- == 0) return at;
  }
  return std::nullopt;
}

std::optional<Diagnostic> firstDiagnosis(std::initializer_list<MistakeRule> rules, const Tokens& tokens,
                                         const Failure& failure) {
  for (const MistakeRule rule : rules) {
    if (auto diagnostic = rule(tokens, failure)) return diagnostic;
  }
  return std::nullopt;
}

Diagnostic diagnose(const Tokens& tokens, const Failure& failure) {
  auto diagnostic = firstDiagnosis({diagnoseToken, diagnoseStatement, diagnoseExpression}, tokens, failure);
  return diagnostic ? std::move(*diagnostic) : unexpected(tokens, failure);
}

Diagnostic tooDeep(Span span) {
  return error("too-deep", span, fmt::format("this is nested more than {} levels deep", maxNesting))
      .hint("give some of the inner parts names of their own");
}

}  // namespace camc::syntax
