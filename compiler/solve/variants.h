// Choices on which the design's structure depends: options, and whatever else must be known to elaborate it. Each
// combination of them is a model of its own, a variant, and the variants' answers compete.
#pragma once

#include "compiler/elaborate/elaborate.h"
#include "compiler/solve/solution.h"
#include "compiler/solve/solver.h"
#include "runtime/combinations/contenders.h"

namespace camc::solve {

struct Variant {
  model::Model model;
  Diagnostics diagnostics;  // with an error, which only says that this combination cannot be built
};

// In their order, and at least one. If the design is wrong, or none can be built, there is just one, with the errors.
// The diagnostics of each start with `earlier`.
std::vector<Variant> elaborateVariants(Sources& sources, FileId design, elaborate::Options options,
                                       const Diagnostics& earlier);

// Compares solved variants by the rule for combinations.
class Standings {
 public:
  void add(std::size_t variant, const Solver& solver, const std::optional<Failure>& failure);

  // Nothing if none holds. One that fails for another reason than its choices comes first, to have that reported.
  std::optional<std::size_t> winner() const;
  // That no combination of any of them was missed.
  intervals::Proof proof() const { return proof_; }

 private:
  combinations::Contenders contenders_;
  std::map<Combination, std::size_t> variants_;
  std::optional<std::size_t> broken_;
  intervals::Proof proof_ = intervals::Proof::Proved;
};

// What the other variants add to the answer of the one that is reported.
struct Contest {
  std::size_t winner = 0;  // or else the one that came nearest
  intervals::Proof proof = intervals::Proof::Proved;
  std::vector<RunnerUp> runnersUp;  // only if the models are `withWorking`
  Diagnostics warnings;
};

Contest holdContest(std::span<const Variant> variants, const Sources& sources, graph::RunSettings settings);

}  // namespace camc::solve
