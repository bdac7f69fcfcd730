#include "compiler/source/format/format.h"

#include <doctest/doctest.h>

#include <array>
#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>

#include "compiler/source/syntax/tokenize.h"
#include "tests/unit/compiler/source/syntax/parsed.h"

namespace camc {
namespace {

std::optional<std::string> tryFormat(std::string_view bytes) {
  Sources sources;
  Diagnostics diagnostics;
  return format::formatSource(sources, syntax::addSource(sources, "a.cam", bytes, SourceOrigin::User, diagnostics),
                              diagnostics);
}

std::string formatted(std::string_view bytes) { return tryFormat(bytes).value_or("(refused)"); }

void checkLayout(std::string_view before, const std::string& after) {
  CHECK(formatted(before) == after);
  CHECK(formatted(after) == after);
}

TEST_CASE("spaces") {
  checkLayout("a=-b*( c+2mm ) ^ -2/f (x,sd=1,)->N/mm", "a = -b * (c + 2 mm)^-2 / f(x, sd = 1) -> N/mm\n");
  checkLayout("a . b :[ Length ]=[1,2,3]in;x '=y [ 1 ] ²", "a.b: [Length] = [1, 2, 3] in; x' = y[1]²\n");
  checkLayout("a = x ² ³", "a = x² ³\n");
  checkLayout("a=?in 45 °..95%near(1)", "a = ? in 45° .. 95 % near (1)\n");
  checkLayout("check\"a  b\" :not(a)and-1<b", "check \"a  b\": not (a) and -1 < b\n");
  checkLayout("input a:\"x\"|\"y\"where[1]>0", "input a: \"x\" | \"y\" where [1] > 0\n");
}

TEST_CASE("a unit never swallows what follows it") {
  checkLayout("a = 2 m *g + 10 mm/2 + 3 N/ s", "a = 2 m * g + 10 mm / 2 + 3 N / s\n");
}

TEST_CASE("a block stays on one line, or is opened out") {
  checkLayout("k a{x=1;;y=2;}", "k a { x = 1; y = 2 }\n");
  checkLayout("k a\n{\n\n}", "k a {}\n");
  checkLayout("k a { x = 1; y = 2\n\n\n\tk b { z = 3\n\n}}", "k a {\n  x = 1; y = 2\n\n  k b {\n    z = 3\n  }\n}\n");
  checkLayout("k a {} k b {}", "k a {}; k b {}\n");
}

TEST_CASE("continued lines are indented") {
  checkLayout("a = if b\nthen 1 +\n      2\nelse 3", "a = if b\n  then 1 +\n  2\n  else 3\n");
  checkLayout("a = f([\n1,\n# two\n2,\n    ],\n3)", "a = f([\n  1,\n  # two\n  2,\n],\n  3)\n");
  checkLayout("kind k {\ninput a\n where b\nwhere c\n}", "kind k {\n  input a\n    where b\n  where c\n}\n");
}

TEST_CASE("comments stay where they are") {
  checkLayout("\n\n  ## File.  \n\n\nk a {#open\n\n#inner\n} #close\n\n#last\n\n",
              "## File.\n\nk a {  #open\n  #inner\n}  #close\n\n#last\n");
  checkLayout("a = 1 # one\nlonger = 2      # two\nb = 3\nc = 4 # four",
              "a = 1       # one\nlonger = 2  # two\nb = 3\nc = 4  # four\n");
  checkLayout("k a # why\n  { }", "k a  # why\n{}\n");
  checkLayout("a = 1\n; ## Doc.\nb = 2", "a = 1\n## Doc.\nb = 2\n");
  checkLayout("", "");
}

TEST_CASE("a file with errors is refused") {
  CHECK(!tryFormat("a = (1"));
  CHECK(!tryFormat("a = 3/4 in"));
  CHECK(!tryFormat("a = 1  # \xEA\xF3\xF2"));
}

// Widens every gap that the text has, and doubles its blank lines. Indents grow in proportion, which keeps their order.
std::string mangled(const std::string& text, unsigned seed) {
  std::mt19937 random(seed);
  const std::array<std::string_view, 4> blanks{"", " ", "\t ", "\u00A0"};
  const syntax::Tokens tokens = syntax::scan(text, {0, 0, static_cast<std::uint32_t>(text.size())});
  std::string result;
  std::uint32_t done = 0;
  for (const syntax::Token& token : tokens.list) {
    const std::string gap = text.substr(done, token.begin - done);
    const std::string indent = token.startsLine ? gap.substr(gap.rfind('\n') + 1) : "";
    if (gap.starts_with("\n\n")) result += " \r\n";
    if (!gap.empty() && done > 0) result += blanks[random() % blanks.size()];
    result += gap + indent + text.substr(token.begin, token.end - token.begin);
    done = token.end;
  }
  return result + text.substr(done);
}

TEST_CASE("the library and the examples keep their meaning, and have one layout however they are spaced") {
  int files = 0;
  for (const char* folder : {"stdlib", "examples"}) {
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
      if (entry.path().extension() != ".cam") continue;
      INFO(entry.path().string());
      std::ostringstream text;
      text << std::ifstream(entry.path()).rdbuf();
      const std::string once = formatted(text.str());
      CHECK(syntax::treeOf(once) == syntax::treeOf(text.str()));
      CHECK(formatted(once) == once);
      for (const unsigned seed : {1, 2, 3}) CHECK(formatted(mangled(text.str(), seed)) == once);
      ++files;
    }
  }
  CHECK(files > 10);
}

}  // namespace
}  // namespace camc
