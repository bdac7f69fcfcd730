// Runs a routine of plain arithmetic without compiling it. For code that runs once, that is some fifty times quicker
// than LLVM, and gives the same bits.
#pragma once

#include <array>

#include "compiler/solve/plan/plan.h"

namespace camc::codegen {

class Interpreter {
 public:
  static bool canRun(const plan::Plan& plan, const plan::Routine& routine);

  Interpreter(const plan::Plan& plan, const plan::Routine& routine);

  void run(graph::Slot* store) const;

 private:
  using Register = std::uint32_t;

  struct Step {
    graph::Op op;
    Register result;
    std::array<Register, 3> operands;
  };

  std::vector<double> start_;  // the registers, with the constants in place
  std::vector<std::pair<Register, plan::SlotId>> reads_;
  std::vector<Step> steps_;
  std::vector<std::pair<Register, plan::SlotId>> writes_;
};

}  // namespace camc::codegen
