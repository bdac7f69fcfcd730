#include "compiler/source/library/library.h"

#include <doctest/doctest.h>

#include <set>

#include "compiler/source/syntax/parse.h"
#include "compiler/source/syntax/s_expression.h"

using namespace camc;

TEST_CASE("each stored declaration is what a parse gives, with its documentation") {
  Sources sources;
  library::Library library(sources);
  Diagnostics diagnostics;
  std::size_t next = 0;
  for (FileId file : library.files()) {
    for (const syntax::Statement& statement : syntax::parse(sources, file, diagnostics).statements) {
      REQUIRE(next < library.entries().size());
      const library::Library::Entry& entry = library.entries()[next++];
      CAPTURE(entry.name);
      const syntax::Statement* found = library.find(entry.space, statement.name().text, file);
      REQUIRE(found != nullptr);
      CHECK((found->span == statement.span));
      CHECK(syntax::asSExpression({.statements = {*found}}) == syntax::asSExpression({.statements = {statement}}));
      CHECK(found->doc == statement.doc);
    }
  }
  CHECK(next == library.entries().size());
  CHECK(diagnostics.empty());
}

TEST_CASE("no public name is declared twice, nor a private one in its file") {
  Sources sources;
  library::Library library(sources);
  std::set<std::tuple<library::Namespace, std::string, FileId>> seen;
  for (const library::Library::Entry& entry : library.entries()) {
    CAPTURE(entry.name);
    CHECK(seen.emplace(entry.space, entry.name, library::isPrivate(entry.name) ? entry.span.file : noFile).second);
  }
}

TEST_CASE("a private name is found only from its own file") {
  Sources sources;
  library::Library library(sources);
  for (const library::Library::Entry& entry : library.entries()) {
    if (!library::isPrivate(entry.name)) continue;
    CAPTURE(entry.name);
    CHECK(library.find(entry.space, entry.name) == nullptr);
    for (FileId file : library.files()) {
      const syntax::Statement* found = library.find(entry.space, entry.name, file);
      CHECK((found == nullptr ? file != entry.span.file : found->span.file == file));
    }
  }
}
