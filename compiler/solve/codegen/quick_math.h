// exp, ln, tan and powers written into the compiled loop, for long runs. The C library's vector versions look up
// tables lane by lane and make the caller spill its registers, to win last digits that no result shows. These
// are polynomials, good to about 1e-15 (a power to that times its logarithm), for ordinary arguments only.
#pragma once

#include <llvm/IR/IRBuilder.h>

#include <optional>
#include <span>

#include "compiler/model/graph/graph.h"

namespace camc::codegen {

struct QuickResult {
  llvm::Value* value;
  llvm::Value* valid;  // for each lane; where it is false the library must be asked
};

// Nothing for Polynomial::None.
std::optional<QuickResult> quickMath(llvm::IRBuilder<>& ir, graph::Polynomial polynomial,
                                     std::span<llvm::Value* const> arguments);

}  // namespace camc::codegen
