#include <doctest/doctest.h>

#include "tests/unit/compiler/source/syntax/parsed.h"

namespace camc::syntax {
namespace {

template <typename Text>
std::string bytesOf(Text text, bool bigEndian) {
  constexpr std::size_t size = sizeof(text[0]);
  std::string bytes;
  for (const char32_t unit : text) {
    for (std::size_t i = 0; i < size; ++i) bytes += static_cast<char>(unit >> (8 * (bigEndian ? size - 1 - i : i)));
  }
  return bytes;
}

TEST_CASE("wide text is read in either byte order, with or without a mark") {
  const std::string tree = "(define 𝜎 1[мм])\n(define b 2)";
  const std::u16string_view text = u"\uFEFF𝜎 = 1 мм\r\nb = 2";
  for (const bool bigEndian : {false, true}) {
    CHECK(treeOf(bytesOf(text, bigEndian)) == tree);
    CHECK(treeOf(bytesOf(text.substr(1), bigEndian)) == tree);
    CHECK(treeOf(bytesOf(std::u32string_view(U"\uFEFF𝜎 = 1 мм\nb = 2"), bigEndian)) == tree);
  }
}

TEST_CASE("marks, line ends and kinds of space change nothing") {
  for (const char* text : {"\uFEFFa = 1 mm\r\nb = \"c d\"\r\n\x1A", "a\t=\t1\u2009mm\rb = \"c d\"",
                           "a\u00A0=\u00A01\u202Fmm # note\u2028\uFEFFb = „c\u00A0d“"}) {
    CHECK(treeOf(text) == "(define a 1[mm])\n(define b \"c d\")");
  }
}

TEST_CASE("a code page is named, with the line that shows it") {
  const Parsed cyrillic("a = 1\n\xEA\xF3\xF2 = 2");
  CHECK(cyrillic.codes() == "legacy-encoding");
  CHECK(cyrillic.diagnostics.at(0).message.starts_with("line 2 "));
  CHECK(cyrillic.diagnostics.at(0).message.ends_with("Windows-1251"));
  CHECK(cyrillic.file.statements.empty());
  CHECK(Parsed("l\xE4nge = 45\xB0").diagnostics.at(0).message.ends_with("Windows-1252"));
}

TEST_CASE("what is not text is refused") {
  using namespace std::string_view_literals;
  CHECK(Parsed("PK\3\4\0\0\0\0abcd"sv).codes() == "not-text");
  CHECK(Parsed("\xFF\xFE"
               "a\0=\0"
               "1"sv)
            .codes() == "not-text");
  CHECK(Parsed("\xFF\xFE"
               "a\0\0\xD8=\0"sv)
            .codes() == "not-text");
}

TEST_CASE("invisible characters are pointed out") {
  CHECK(Parsed("a\u200Bb = 1").codes() == "hidden-character");
  CHECK(Parsed("a = 1 # \xE2\x80\xAE\xE2\x80\xAC").codes() == "hidden-character");
  CHECK(Parsed("a = 1 \xE2\x80\xAE\xE2\x80\xAC + 2").codes() == "hidden-character");
}

}  // namespace
}  // namespace camc::syntax
