#include "compiler/source/library/library.h"

#include <doctest/doctest.h>

#include "compiler/elaborate/builtins.h"
#include "compiler/source/syntax/parse.h"

using namespace camc;

TEST_CASE("the index finds each declaration that a full parse finds, with its documentation") {
  Sources sources;
  library::Library library(sources);
  Diagnostics diagnostics;
  std::size_t next = 0;
  for (FileId file : library.files()) {
    for (const syntax::Statement& statement : syntax::parse(sources, file, diagnostics).statements) {
      REQUIRE(next < library.entries().size());
      const library::Library::Entry& entry = library.entries()[next++];
      CAPTURE(entry.name);
      const syntax::Statement* found = library.find(entry.space, statement.name().text, diagnostics);
      REQUIRE(found != nullptr);
      CHECK((found->span == statement.span));
      CHECK(found->doc == statement.doc);
    }
  }
  CHECK(next == library.entries().size());
  CHECK(diagnostics.empty());
}

TEST_CASE("each native function is either built in or a kernel") {
  Sources sources;
  library::Library library(sources);
  for (const library::Library::Entry& entry : library.entries()) {
    if (entry.opening != "native") continue;
    CAPTURE(entry.name);
    CHECK((elaborate::findBuiltin(entry.name) != nullptr) != (kernels::findKernel(entry.name) != nullptr));
  }
}
