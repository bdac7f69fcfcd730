// What each message says is tested by tests/cases/syntax. Here: the fixes, recovery and the limits.
#include <doctest/doctest.h>

#include "compiler/source/syntax/limits.h"
#include "tests/unit/compiler/source/syntax/parsed.h"

namespace camc::syntax {
namespace {

TEST_CASE("a fix makes the text that was meant") {
  const std::initializer_list<std::pair<std::string, std::string>> mistakes{
      {"d = k * 3/4 in", "d = k * 0.75 in"},
      {"d = 1/3 in", "d = (1 in / 3)"},
      {"d = 1 1/2 in", "d = 1.5 in"},
      {"d = max(1,5 mm, x)", "d = max(1.5 mm, x)"},
      {"f = 1,000,000 N", "f = 1_000_000 N"},
      {"f = 1 000 N", "f = 1_000 N"},
      {"a = 2 mm ^ 2", "a = 2 mm^2"},
      {"a = 2 mm^n", "a = (2 mm)^n"},
      {"e = 2.1 * 10^5 MPa", "e = 2.1 * 1e5 MPa"},
      {"a = 1  # one\n  - 2", "a = 1 -  # one\n  2"},
      {"a = 2. mm", "a = 2.0 mm"},
      {"a = .5", "a = 0.5"},
      {"a = b ** 2", "a = b ^ 2"},
      {"a = b&&c", "a = b and c"},
      {"require a = b", "require a == b"},
      {"a = 2(x)", "a = 2 * (x)"},
      {"a = 2 kg m/s^2", "a = 2 kg*m/s^2"},
      {"a = 2 N.m", "a = 2 N*m"},
      {"a = b -> N / mm", "a = b -> N/mm"},
      {"a = x[1] in", "a = x[1] * 1 in"},
      {"a = 3 [N/mm]", "a = 3 N/mm"},
      {"a = [1 -2]", "a = [1, -2]"},
      {"a = [1; 2]", "a = [1, 2]"},
      {"a = 'haibach'", "a = \"haibach\""},
      {"k a { x = 1, y = 2 }", "k a { x = 1; y = 2 }"},
      {"k a { x = 1 y = 2 }", "k a { x = 1; y = 2 }"},
      {"check \"fits\" a < b", "check \"fits\": a < b"},
      {"minimise a", "minimize a"},
      {"let a = 1", "a = 1"},
      {"a: 5 mm", "a = 5 mm"},
      {"fn f(a) { return a }", "fn f(a) { a }"},
  };
  for (const auto& mistake : mistakes) {
    INFO(mistake.first);
    const Parsed parsed(mistake.first);
    REQUIRE(parsed.diagnostics.size() == 1);
    REQUIRE(!parsed.diagnostics.front().fixes.empty());
    const auto& [span, replacement] = parsed.diagnostics.front().fixes.front();
    CHECK(std::string(mistake.first).replace(span.begin, span.end - span.begin, replacement) == mistake.second);
    CHECK(Parsed(mistake.second).diagnostics.empty());
  }
}

TEST_CASE("a comma that could mark decimals or thousands has no fix") {
  CHECK(Parsed("f = 1,600 N").diagnostics.at(0).fixes.empty());
}

void checkRecovery(std::string_view text, const std::string& codes, const std::string& tree) {
  INFO(text);
  const Parsed parsed(text);
  CHECK(parsed.codes() == codes);
  CHECK(asSExpression(parsed.file) == tree);
}

TEST_CASE("one mistake gives one message, and costs only its own statement") {
  checkRecovery("a.b = 1 +\nc = 2", "unexpected-text", "(error a.b)\n(define c 2)");
  checkRecovery("a = (1 +\n  2\nb = [3\nc = 4", "unclosed-bracket unclosed-bracket",
                "(error a)\n(error b)\n(define c 4)");
  checkRecovery("k a { x = $; y = 2 }", "unknown-character", "(instance k a (error x) (define y 2))");
  checkRecovery("kind k { input x Length }", "unexpected-text", "(kind k (error input x))");
  checkRecovery("k a b { x = $ }\nc = 1", "not-a-statement", "(error k a)\n(define c 1)");
  checkRecovery("fn f(a) { b = *; b }", "unexpected-text", "(fn f taking (input a) (error b) b)");
  checkRecovery("a = 1 + 1e999", "number-out-of-range", "(define a (+ 1 (error)))");
  checkRecovery("k a { x = \"b }\nc = 1", "unclosed-text", "(instance k a (error x))\n(define c 1)");
  checkRecovery("}\na = 1", "unmatched-bracket", "(define a 1)");
}

TEST_CASE("an unclosed block ends where its indentation does") {
  const Parsed parsed("k a {\n  k b {\n    x = 1\n  y = 2\n}\nz = 3");
  CHECK(asSExpression(parsed.file) == "(instance k a (instance k b (define x 1)) (define y 2))\n(define z 3)");
  REQUIRE(parsed.codes() == "unclosed-bracket");
  CHECK(parsed.sources.position(0, parsed.diagnostics.front().span.begin).line == 2);
}

std::string repeated(std::string_view piece, std::size_t times) {
  std::string text;
  while (times-- > 0) text += piece;
  return text;
}

TEST_CASE("nesting is limited, of every sort") {
  const std::initializer_list<std::pair<std::string, std::string>> sorts{
      {"(", ")"}, {"[", "]"}, {"f(", ")"}, {"x[", "]"}, {"-", ""}, {"not ", ""}, {"2^", ""}, {"if a then b else ", ""}};
  for (const auto& sort : sorts) {
    INFO(sort.first);
    const auto nested = [&](std::size_t depth) {
      return Parsed("a = " + repeated(sort.first, depth) + "1" + repeated(sort.second, depth)).codes();
    };
    CHECK(nested(maxNesting).empty());
    CHECK(nested(maxNesting + 1) == "too-deep");
  }
  CHECK(Parsed(repeated("k a {", maxNesting) + repeated("}", maxNesting)).codes().empty());
  CHECK(Parsed(repeated("k a {", 100'000) + repeated("}", 100'000)).codes() == "too-deep");
  CHECK(Parsed("a: " + repeated("(", 100'000) + "A" + repeated(")", 100'000) + " = 1").codes() == "too-deep");
}

TEST_CASE("chains are limited") {
  for (const char* link : {" + b", ".b", " < b"}) {
    CHECK(Parsed("a = b" + repeated(link, maxChain)).codes().empty());
    CHECK(Parsed("a = b" + repeated(link, maxChain + 1)).codes() == "chain-too-long");
  }
  const std::string half = repeated(" + b", maxChain / 2 + 1);
  CHECK(Parsed("a = (b" + half + ")" + half).codes() == "chain-too-long");
}

TEST_CASE("sizes are limited") {
  CHECK(Parsed(repeated("#", maxFileBytes)).codes().empty());
  CHECK(Parsed(repeated("#", maxFileBytes + 1)).codes() == "file-too-large");
  CHECK(Parsed(repeated(";", maxFileTokens)).codes().empty());
  CHECK(Parsed(repeated(";", maxFileTokens + 1)).codes() == "file-too-large");
  CHECK(Parsed(repeated("a=1\n", maxStatements)).file.statements.size() == maxStatements);
  CHECK(Parsed(repeated("a=1\n", maxStatements + 1)).codes() == "too-many-statements");
  CHECK(Parsed("a = [" + repeated("1, ", 100'000) + "]").file.statements.at(0).value->operands.size() == 100'000);
  CHECK(Parsed("a = [" + repeated("1, ", maxStatementTokens / 2) + "]").codes() == "statement-too-long");
}

TEST_CASE("errors are limited") {
  CHECK(Parsed(repeated("$\n", maxErrors)).diagnostics.back().code == "unknown-character");
  for (const std::string& text : {repeated("$\n", 10'000), "k a {" + repeated("$\n", 10'000) + "}",
                                  repeated("}", 10'000), "a = [" + repeated("1e999, ", 10'000) + "]"}) {
    const Parsed parsed(text);
    CHECK(parsed.diagnostics.size() == maxErrors + 1);
    CHECK(parsed.diagnostics.back().code == "too-many-errors");
  }
}

}  // namespace
}  // namespace camc::syntax
