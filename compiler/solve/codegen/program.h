// A plan as machine code, made by LLVM ORC. Most designs run for less time than optimising them would take, so only
// what will run very often is optimised: samples, long lists, simulations and sweeps. Samples and sweeps without
// loops or calls in them run on all the lanes of the processor's vectors. The arithmetic before and after a search runs
// once, and is interpreted. So are the longest routines of a block with many unknowns.
#pragma once

#include <memory>

#include "compiler/solve/codegen/interpreter.h"
#include "compiler/solve/plan/plan.h"

namespace camc::codegen {

// From this many runs, every routine is worth optimising.
inline constexpr std::uint64_t longRun = 4096;

struct Tuning {
  std::uint64_t runs = 1;  // how often the plan will be solved
  unsigned lanes = 0;      // 1, 2, 4, 8 or 16; 0 is what CAMC_LANES says, or else what suits the processor
};

// The rows given to a row kernel are a multiple of this.
inline constexpr std::size_t mostLanes = 16;
// A row kernel guesses a root from those of this many periods before.
inline constexpr std::size_t periodsRecalled = 7;

// Solves `count` rows by Newton's method. Column k of `parameters` and `results` starts at k * count. The results are
// the plan's outputs, its row status, and 1 for each row that is plainly solved or 0 for one that needs a search.
// Each row starts from the roots of its neighbours: the rows just before it, and those whole `period`s before, which
// must be at least `mostLanes`. For each block, `roots` has room for `periodsRecalled * period + count` of them, and
// starts with a root in all places.
using RowKernel = void (*)(const graph::Slot* store, const double* parameters, double* results, std::int64_t count,
                           double* roots, std::int64_t period);

// See screen.h.
struct Screen {
  // As combinations::Problem::screen, for a multiple of `mostLanes`.
  using Function = void (*)(const graph::Slot* store, const double* positions, double* scores, std::int64_t count);

  Function run = nullptr;  // null if the decision has too few combinations to repay it
  double work = 0;         // for each combination, counted alike on every processor
};

class Program {
 public:
  // The plan must outlive the program.
  Program(const plan::Plan& plan, Tuning tuning);
  ~Program();
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;

  // Safe on several threads, each with a store and a workspace of its own.
  void run(plan::RoutineId routine, graph::Slot* store, graph::Workspace& workspace) const {
    if (routines_[routine] != nullptr) routines_[routine](store, nullptr, store, &workspace);
    if (interpreted_[routine]) interpreted_[routine]->run(store);
  }

  // Null unless the plan is a long sweep of plain formulas, with one unknown in each block.
  RowKernel rowKernel() const { return rowKernel_; }

  const Screen& screen(std::size_t decision) const { return screens_[decision]; }

  using Function = void (*)(const graph::Slot* outside, const double* inputs, void* outputs,
                            graph::Workspace* workspace);

 private:
  struct Code;
  std::unique_ptr<Code> code_;
  std::vector<Function> routines_;
  std::vector<std::optional<Interpreter>> interpreted_;
  std::vector<Screen> screens_;
  RowKernel rowKernel_ = nullptr;
};

}  // namespace camc::codegen
