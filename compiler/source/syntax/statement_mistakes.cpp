// Mistakes in the shape of a statement: how it opens, and where it ends.
#include <fmt/format.h>

#include "compiler/source/syntax/mistakes.h"

namespace camc::syntax {
namespace {

using enum TokenKind;

// The first token of `kinds` outside brackets from `at` on, or the End or `{` that stops the search.
template <typename... Kinds>
std::size_t findOnLine(const Tokens& tokens, std::size_t at, Kinds... kinds) {
  for (int depth = 0; !tokens.is(at, End, OpenBrace) && (depth > 0 || !tokens.is(at, kinds...)); ++at) {
    if (tokens.is(at, OpenRound, OpenSquare)) ++depth;
    if (tokens.is(at, CloseRound, CloseSquare)) --depth;
  }
  return at;
}

std::string restOfLine(const Tokens& tokens, std::size_t at) {
  return written(tokens, at, std::max(at, findOnLine(tokens, at, End) - 1));
}

bool isOneOf(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

std::optional<Diagnostic> reservedWord(const Tokens& tokens, const Failure& failure) {
  // `for`, `if`, `not` and `where` may begin something, so the parser stops after them.
  const bool stoppedAfter =
      tokens.is(failure.at, Assign, Colon, Tilde) && tokens.is(failure.at - 2, Begin, OpenRound, Comma);
  const std::size_t at = stoppedAfter ? failure.at - 1 : failure.at;
  if (!isReserved(tokens.kind(at))) return std::nullopt;
  const bool defined = tokens.is(at - 1, Begin, OpenRound, Comma) && tokens.is(at + 1, Assign, Colon, Tilde);
  const bool wantsName = failure.expects(Word) || (failure.inParameters && tokens.is(at - 1, OpenRound));
  const bool declared = wantsName && !failure.expects(Number) && !tokens.is(at + 1, Word, Number);
  const bool namesInstance = at == failure.first && tokens.is(at + 1, Word) && tokens.is(at + 2, OpenBrace);
  if (!defined && !declared && !namesInstance) return std::nullopt;
  return error("reserved-word", tokens.span(at),
               fmt::format("`{}` is a reserved word, so it cannot be a name", tokens.text(at)))
      .hint(fmt::format("choose another name, such as `{}_`", tokens.text(at)));
}

std::optional<Diagnostic> leadingOperator(const Tokens& tokens, const Failure& failure) {
  const std::size_t at = failure.at;
  const bool continues =
      isBinaryOperator(tokens.kind(at)) || tokens.is(at, LeadingSign, Arrow, Assign, Dots, Bar, Comma);
  if (at != failure.first || !continues || !tokens.startsLine(at) || !tokens.is(at - 2, End)) return std::nullopt;
  const std::string_view sign = tokens.text(at);
  Diagnostic diagnostic = error("leading-operator", tokens.span(at),
                                fmt::format("a line that starts with `{}` does not continue the line above", sign));
  if (tokens.is(at, Arrow)) return diagnostic.hint("keep `->` and its unit on the last line of the value");
  const Span gap{tokens.file, tokens.span(at - 3).end, tokens.span(at).begin};
  diagnostic.hint(fmt::format("move the `{}` to the end of the line above, or put the whole value in `( )`", sign));
  if (failure.block == Fn && tokens.is(at, LeadingSign)) {
    return diagnostic.hint(fmt::format("if this is the function's result, write `({})`", restOfLine(tokens, at)));
  }
  if (!tokens.text(at - 2).empty()) return diagnostic;
  return diagnostic.fix({tokens.file, gap.begin, tokens.span(at + 1).begin},
                        fmt::format(" {}{}", sign, tokens.text(gap)));
}

// `a = 1 b = 2`, in which `b` was read as a unit.
std::optional<Diagnostic> missingSeparator(const Tokens& tokens, const Failure& failure) {
  if (!tokens.is(failure.first, Target) || !failure.expects(End)) return std::nullopt;
  const bool takenForUnit = tokens.is(failure.at, Assign) && tokens.is(failure.at - 1, Units);
  if (!takenForUnit && !isDefinitionAt(tokens, failure.at)) return std::nullopt;
  const std::size_t next = takenForUnit ? failure.at - 1 : failure.at;
  if (takenForUnit && (tokens.touchesPrevious(next) || tokens.is(next - 1, Arrow))) return std::nullopt;
  const std::uint32_t end = tokens.span(next - 1).end;
  return error("missing-separator", tokens.span(next), "a new statement seems to start here")
      .hint(fmt::format("put `;` before `{}`, or start a new line", written(tokens, next)))
      .fix({tokens.file, end, end}, ";");
}

std::optional<Diagnostic> missingColon(const Tokens& tokens, const Failure& failure) {
  const std::size_t label = tokens.is(failure.at, Text) && failure.expects(Label) ? failure.at : failure.at - 1;
  const bool opens =
      tokens.is(label - 1, Check, Require, Where) || (tokens.is(label - 1, Head) && failure.block == Plot);
  if (!tokens.is(label, Text) || !opens) return std::nullopt;
  const std::uint32_t end = tokens.span(label).end;
  return error("unexpected-text", tokens.span(label), "expected `:` after this label")
      .hint(fmt::format("write `{}: …`", written(tokens, label - 1, label)))
      .fix({tokens.file, end, end}, ":");
}

std::optional<Diagnostic> wrongDefinition(const Tokens& tokens, const Failure& failure) {
  const std::size_t first = failure.first;
  if (tokens.is(first, Input) && tokens.is(first + 2, Colon) && tokens.is(first + 3, Number) &&
      failure.at == first + 4 && tokens.is(failure.at, Units)) {
    return error("unexpected-text", tokens.span(first + 3, first + 4), "expected a type here, not a value")
        .hint(fmt::format("a default follows `=`, as in `input {}: Length = 10 mm`", written(tokens, first + 1)));
  }
  if (!tokens.is(first, Target) || !tokens.is(first + 1, Colon)) return std::nullopt;
  if (!tokens.is(findOnLine(tokens, first, Assign, Tilde), End)) return std::nullopt;
  const std::string name = written(tokens, first);
  Diagnostic diagnostic =
      error("not-a-statement", tokens.span(first, first + 1), fmt::format("`{}` is given no value", name));
  if (isOneOf(name, {"check", "require"})) return diagnostic.hint(fmt::format("write `{} …` without the colon", name));
  if (tokens.is(first + 2, End)) return diagnostic.hint(fmt::format("write `{} = …`", name));
  const std::string rest = restOfLine(tokens, first + 2);
  if (!tokens.is(first + 2, Word) && !(tokens.is(first + 2, OpenSquare) && tokens.is(first + 3, Word))) {
    return diagnostic.hint(fmt::format("write `{} = {}`", name, rest)).fix(tokens.span(first + 1), " =");
  }
  return diagnostic.hint(
      fmt::format("write `{0}: {1} = …` with a value or `?`; in a kind, write `input {0}: {1}`", name, rest));
}

std::optional<Diagnostic> statementInFunction(const Tokens& tokens, const Failure& failure) {
  if (failure.block != Fn || failure.at != failure.first + 1 || !tokens.is(failure.first, Word)) return std::nullopt;
  const std::string_view word = tokens.text(failure.first);
  if (word == "return") {
    return error("function-result", tokens.span(failure.first), "a function has no `return`")
        .hint("its last line is its result: write the value alone")
        .fix({tokens.file, tokens.span(failure.first).begin, tokens.span(failure.at).begin}, "");
  }
  if (keyword(word, Use, Plot) == Word) return std::nullopt;
  return error("not-a-statement", tokens.span(failure.first), fmt::format("a function's block cannot hold `{}`", word))
      .hint("it holds definitions and `where` conditions, and ends with its result");
}

// The keyword that was probably meant by a misspelt one, or by another language's, such as `import`.
std::string intendedKeyword(std::string_view word) {
  if (isOneOf(word, {"import", "include"})) return "use";
  if (isOneOf(word, {"def", "function", "func"})) return "fn";
  if (isOneOf(word, {"print", "output", "display"})) return "show";
  if (isOneOf(word, {"assert", "verify", "ensure"})) return "check";
  if (isOneOf(word, {"solve", "equation"})) return "require";
  std::vector<std::string> keywords{"where"};
  for (auto kind = static_cast<int>(Use); kind <= static_cast<int>(Plot); ++kind) {
    keywords.emplace_back(spelling(static_cast<TokenKind>(kind)));
  }
  return nearestName(word, keywords);
}

void adviseOnBlock(Diagnostic& diagnostic, const Tokens& tokens, std::size_t first, std::size_t brace) {
  const std::string kind = written(tokens, first);
  if (kind == "plot") {
    diagnostic.hint("a plot has a title: `plot \"title\" { … }`");
  } else if (brace == first + 1) {
    diagnostic.hint(fmt::format("an instance has a kind and a name: `{} my_{} {{ … }}`", kind, kind));
  } else if (brace == first + 2 && isReserved(tokens.kind(first + 1))) {
    diagnostic.hint(fmt::format("`{}` is a reserved word: choose another name", tokens.text(first + 1)));
  } else {
    diagnostic.hint("an instance is written `kind name { … }`: two plain words, then the block");
  }
}

void adviseOnAssignment(Diagnostic& diagnostic, const Tokens& tokens, std::size_t first, std::size_t sign) {
  const std::string left = written(tokens, first, sign - 1);
  std::size_t words = first;
  while (tokens.is(words, Word)) ++words;
  if (words == first + 2 && isOneOf(tokens.text(first), {"let", "var", "const", "double", "float", "int"})) {
    diagnostic
        .hint(fmt::format("a definition needs no `{}`: write `{} = …`", tokens.text(first), written(tokens, first + 1)))
        .fix({tokens.file, tokens.span(first).begin, tokens.span(first + 1).begin}, "");
  } else if (words == sign) {
    std::string joined = left;
    std::ranges::replace(joined, ' ', '_');
    diagnostic.hint(fmt::format("a name has no spaces: write `{}`", joined));
  } else if (words == first + 1 && tokens.is(words, Prime)) {
    diagnostic.hint(fmt::format("only a first rate can be set: write `{0}' = v` and `v' = …`", written(tokens, first)));
  } else if (words == first + 1 && tokens.is(words, OpenRound) && tokens.is(sign - 1, CloseRound)) {
    diagnostic.hint(fmt::format("to define a function write `fn {0} = …`; for an equation, `require {0} == …`", left));
  } else if (words == first + 1 && tokens.is(words, OpenSquare)) {
    diagnostic.hint(fmt::format("a list is defined as a whole: `{} = [1, 2, 3]`", written(tokens, first)));
  } else {
    diagnostic.hint("only a name can be defined: letters, digits and `_`, with a letter first")
        .hint(fmt::format("for an equation write `require {} == …`", left));
  }
}

void adviseOnValue(Diagnostic& diagnostic, const Tokens& tokens, std::size_t first) {
  const std::string line = restOfLine(tokens, first);
  if (line.starts_with('%')) {
    diagnostic.hint("a comment starts with `#`");
  } else if (!tokens.is(findOnLine(tokens, first, Less, LessEqual, Greater, GreaterEqual, NotEqual), End)) {
    diagnostic.hint(fmt::format("to test it write `check {}`", line));
  } else if (!tokens.is(findOnLine(tokens, first, Equal), End)) {
    diagnostic.hint(fmt::format("for an equation write `require {}`; a definition has one `=`", line));
  } else if (tokens.is(first, Word) && tokens.is(first + 1, Word) && tokens.is(first + 2, End)) {
    diagnostic.hint(fmt::format("write `{} {{ … }}` for an instance, or `{} = {}` for a definition", line,
                                written(tokens, first), written(tokens, first + 1)));
  } else if (tokens.is(first, Word) && tokens.is(first + 1, Number, Text, Question)) {
    diagnostic.hint(fmt::format("write `{} = {}`", written(tokens, first), restOfLine(tokens, first + 1)));
  } else {
    diagnostic.hint(fmt::format("write `name = {0}` or `show {0}`; a comment starts with `#`", line));
  }
}

std::optional<Diagnostic> notAStatement(const Tokens& tokens, const Failure& failure) {
  const std::size_t first = failure.first;
  if (failure.at != first || tokens.is(first, CloseRound, CloseSquare)) return std::nullopt;
  const std::size_t stop = findOnLine(tokens, first, Assign, Tilde);
  const Span span = tokens.span(first, std::max(first, stop - (stop > first ? 1 : 0)));
  Diagnostic diagnostic = error("not-a-statement", span, "this is not a statement");
  const bool opensWithWord = tokens.is(first, Word) && beginsOperand(tokens.kind(first + 1));
  if (const std::string meant = opensWithWord ? intendedKeyword(tokens.text(first)) : ""; !meant.empty()) {
    diagnostic.hint(fmt::format("did you mean `{}`?", meant)).fix(tokens.span(first), meant);
  } else if (tokens.is(first, If, For, Else, Then)) {
    diagnostic.hint("`if` and `for` make values: `x = if a > b then a else b`, `xs = [2 * i for i in 1 .. 10]`");
  } else if (stop == first) {
    diagnostic.hint(fmt::format("a name must stand before `{}`", written(tokens, first)));
  } else if (tokens.is(stop, OpenBrace) || tokens.is(stop + 1, OpenBrace)) {
    adviseOnBlock(diagnostic, tokens, first, stop);
  } else if (tokens.is(stop, Assign, Tilde)) {
    adviseOnAssignment(diagnostic, tokens, first, stop);
  } else {
    adviseOnValue(diagnostic, tokens, first);
  }
  return diagnostic;
}

}  // namespace

std::optional<Diagnostic> diagnoseStatement(const Tokens& tokens, const Failure& failure) {
  return firstDiagnosis({reservedWord, leadingOperator, missingSeparator, missingColon, wrongDefinition,
                         statementInFunction, notAStatement},
                        tokens, failure);
}

}  // namespace camc::syntax
