// The language server. One thread waits on the editor and on the jobs that solve its designs (job.h), and never on a
// solve itself: a request that needs one is put aside until it can be answered.
#pragma once

#include "compiler/model/graph/workspace.h"

namespace camc::lsp {

// Speaks the protocol on standard input and output until told to exit, and gives the exit status.
// Call it within elaborate::onLargeStack.
int serve(graph::RunSettings settings);

}  // namespace camc::lsp
