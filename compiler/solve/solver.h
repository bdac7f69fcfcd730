// Runs a compiled plan: sets its parameters, has the runtime solve each block in turn, and gives the values.
//
//   std::optional<Solver> solver = Solver::compile(model, {.outputs = nodes}, {}, settings, diagnostics);
//   if (std::optional<Failure> failure = solver->solve()) ...
//   solver->number(nodes[0]);
#pragma once

#include <memory>
#include <optional>
#include <variant>

#include "compiler/model/graph/evaluator.h"
#include "compiler/solve/choice_bounds.h"
#include "compiler/solve/codegen/program.h"
#include "compiler/solve/enclosure/encloser.h"
#include "runtime/optimize/optimum.h"
#include "runtime/roots/roots.h"

namespace camc::solve {

using graph::NodeId;

using combinations::Combination;
using intervals::Interval;

// How one block went.
struct Attempt {
  std::variant<roots::Roots, optimize::Optimum> result;
  std::vector<nonlinear::Range> searches;
  // The values that the sides of its first row took, and their difference.
  Interval left = Interval::empty();
  Interval right = Interval::empty();
  Interval gap = Interval::empty();
};

// What one part of a sieve gave, for one setting of the choices that it rests on.
struct SiftedPart {
  std::vector<double> results;
  intervals::Proof proof = intervals::Proof::Proved;
  bool isUnsettled = false;
};
using SiftedParts = std::vector<std::unordered_map<std::uint64_t, SiftedPart>>;  // by part, and by the setting's number

// How one group of choices went.
struct Chosen {
  Combination positions;  // empty if none holds
  combinations::Trial trial;
  bool finished = true;
  intervals::Proof proof = intervals::Proof::Proved;
  std::size_t unsettled = 0;                 // combinations with no unique root, or whose optimum stalled
  std::vector<std::string> firstUnsettled;   // as "diameter = 15 mm"
  std::shared_ptr<SiftedParts> siftedParts;  // kept for finding the runners-up
};

struct Failure {
  std::size_t block = 0;
  std::optional<std::size_t> decision;  // if it is that one which failed, before the block
};

enum class Search {
  Full,
  Terse,   // finds the same solution, but may leave out other solutions, the proof, and why there is none
  Quick,   // a coarse search, for one of many rows
  Follow,  // from the last solution, where that was the only one; else as Quick
};

class Solver {
 public:
  // Nothing after an error. The model must outlive the solver.
  static std::optional<Solver> compile(const model::Model& model, const plan::Request& request, codegen::Tuning tuning,
                                       graph::RunSettings settings, Diagnostics& diagnostics);

  // One for another thread. It shares the code and what is fixed, and runs its samples on that thread alone.
  Solver fork() const;

  void set(std::uint32_t parameter, double value) { store_[parameter].number = value; }
  std::optional<Failure> solve(Search search = Search::Full);
  // After solving: recomputes only what depends on the probe.
  void probe(std::uint32_t variable, double value);

  // Of a node of the model that was asked for; NaN for a fault.
  double number(NodeId output) const { return value(plan().lowered.at(output)); }
  const graph::List& list(NodeId output) const { return *store_[plan().slots[plan().lowered.at(output)]].list; }
  // Of a node of the plan that has a slot.
  double value(NodeId node) const { return store_[plan().slots[node]].number; }
  // Null if the Call, a node of the model, has not run.
  const graph::Outcome* outcome(NodeId call) const;

  // Of a `highest` or an `integral` that has run.
  intervals::Proof proofOf(const graph::Procedure& search) const;

  // A plain evaluator of the model at the present values, for tracing a fault.
  graph::Evaluator evaluator() const;

  const model::Model& model() const { return *model_; }
  const plan::Plan& plan() const { return compiled_->plan; }
  const codegen::Program& program() const { return compiled_->program; }
  const graph::Slot* store() const { return store_.data(); }
  const std::vector<Attempt>& attempts() const { return attempts_; }
  const std::vector<Chosen>& chosen() const { return chosen_; }  // by decision
  // By Model::choices; `none` for one that the last solve did not get to make.
  std::vector<std::uint32_t> positions() const;
  // Whether the last solve met only one solution.
  bool wasUnique() const;
  // Whether each block that it came to was proved.
  bool wasProved() const;

 private:
  friend class Chooser;

  struct Compiled {
    Compiled(plan::Plan made, codegen::Tuning tuning, graph::RunSettings settings);

    plan::Plan plan;
    codegen::Program program;
    graph::Workspace fixedLists;
    std::vector<graph::Slot> fixedStore;
  };

  Solver(const model::Model& model, std::shared_ptr<const Compiled> compiled, graph::RunSettings settings);

  void run(plan::RoutineId routine);
  void tellProgress();
  void place(const plan::Block& block, std::span<const double> x);
  void runAt(const plan::Block& block, plan::RoutineId routine, std::span<const double> x);
  nonlinear::System systemOf(const plan::Block& block, Attempt& attempt);
  intervals::BoxFunction enclosureOf(const plan::Block& block);
  optimize::Optimum optimumOf(const plan::Block& block, const nonlinear::System& system,
                              std::span<const double> previous);
  double costOf(const plan::Block& block, const std::vector<nonlinear::Range>& searches);
  bool searchBlock(const plan::Block& block, Attempt& attempt, Search search);
  bool searchWithShortcuts(const plan::Block& block, Attempt& attempt, Search search, bool skipsProofs);
  bool solveBlock(const plan::Block& block, Attempt& attempt, Search search, plan::RoutineId after);
  bool isRefused(const plan::Block& block, std::span<const double> x);
  bool decide(Search search);
  void settle(const plan::Block& block, roots::Roots& roots);

  const model::Model* model_;
  std::shared_ptr<const Compiled> compiled_;
  std::vector<graph::Slot> store_;
  graph::Workspace workspace_;
  std::size_t beforeProbes_ = 0;
  std::vector<Attempt> attempts_;
  std::vector<std::shared_ptr<enclosure::Encloser>> enclosers_;  // by block, made on first use
  std::vector<Chosen> chosen_;
  std::vector<std::shared_ptr<ChoiceBounds>> choiceBounds_;  // by decision, made on first use
  std::size_t solvedBlocks_ = 0;
  std::size_t madeDecisions_ = 0;
  double spent_ = 0;  // all the work so far, in additions
  double spentWhenTold_ = 0;
  bool isSolved_ = false;
  bool canFollow_ = false;
};

}  // namespace camc::solve
