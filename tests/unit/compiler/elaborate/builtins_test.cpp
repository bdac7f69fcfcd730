#include "compiler/elaborate/calls/builtins.h"

#include <doctest/doctest.h>

using namespace camc;

TEST_CASE("each native function is either built in or a kernel") {
  Sources sources;
  library::Library library(sources);
  for (const library::Library::Entry& entry : library.entries()) {
    if (entry.opening != "native") continue;
    CAPTURE(entry.name);
    CHECK((calls::findBuiltin(entry.name) != nullptr) != (kernels::findKernel(entry.name) != nullptr));
  }
}
