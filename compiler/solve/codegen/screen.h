// A decision's first step on all the lanes of the processor's vectors, to sort out combinations before they are tried.
// It leaves out whatever has a loop or a call in it, so it may pass a combination that a trial then rules out.
#pragma once

#include "compiler/solve/codegen/emitter.h"

namespace camc::codegen {

class ScreenWriter {
 public:
  ScreenWriter(const plan::Plan& plan, const plan::Decision& decision);

  // None if there is nothing to screen by.
  const std::vector<NodeId>& steps() const { return steps_; }
  // Fills in a function of the type Screen::Function.
  void write(Emitter& emitter, llvm::Function* function, unsigned lanes) const;

 private:
  const plan::Plan& plan_;
  const plan::Decision& decision_;
  std::vector<NodeId> conditions_;
  NodeId score_ = graph::noNode;
  std::vector<NodeId> steps_;
  std::vector<NodeId> reads_;
};

}  // namespace camc::codegen
