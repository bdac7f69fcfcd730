// Makes one group of choices, by trying combinations on a solver that has reached them.
#pragma once

#include "compiler/solve/solver.h"

namespace camc::solve {

// How one combination fares.
struct Fate {
  combinations::Trial trial;
  const plan::Demand* broken = nullptr;  // the one that fails by most, of those that were reached
  std::optional<std::size_t> failedBlock;

  bool holds() const { return broken == nullptr && !failedBlock; }
};

class Chooser {
 public:
  Chooser(Solver& solver, std::size_t decision);

  // Searches, and leaves the solver at the winner, ready for the blocks that follow. False if there is none.
  bool choose(Search search);

  // The rest serve to tell the designer why. They leave the solver at whatever they tried last.
  Fate examine(const Combination& combination);
  // Those that hold and come next after the winner, in their order.
  std::vector<Combination> nextBest(std::size_t most);
  // The one whose checks fail by least.
  Combination nearest();
  // Solves its blocks as for a winner, so that the failure of one can be described.
  std::optional<Failure> solveAt(const Combination& combination);

  // Of the combination that was tried last: each choice as "diameter = 15 mm",
  std::vector<std::string> settings(const Combination& combination) const;
  // and the comparison of a check that fails by most. Null if it has none.
  const plan::Demand::Sides* worstComparison(const plan::Demand& check) const;
  double spent() const { return solver_.spent_; }

 private:
  void place(const Combination& combination);
  double missOf(const plan::Demand::Sides& sides) const;
  void judge(const plan::Decision::Step& step, Fate& fate) const;
  bool solveBlock(std::size_t index, plan::RoutineId after, Search search);
  Fate attempt(const Combination& combination, Aim aim, Search search, double cutoff);
  combinations::Trial tryOne(const Combination& combination, Aim aim, Search search, double cutoff);
  combinations::Problem problemFor(Aim aim, Search search);
  double budget() const;

  combinations::Sieve sieveFor(Aim aim, Search search);
  double test(std::size_t index, const Combination& combination, Aim aim, Search search, double least);
  double testCostly(std::size_t depth, const Combination& combination, Search search, double least, double cutoff);
  void reach(std::size_t index, const Combination& combination, Search search);
  SiftedPart compute(const plan::Sieve::Part& part, Search search);
  std::vector<std::string> settingsOf(const plan::Sieve::Part& part, const Combination& combination);
  void forgetStore();

  Solver& solver_;
  const plan::Decision& decision_;
  const codegen::Screen& screen_;
  Chosen& chosen_;
  std::shared_ptr<ChoiceBounds>& bestBounds_;
  std::vector<std::uint64_t> partsInStore_;  // by part of the sieve: the setting whose results the store holds
  std::vector<std::size_t> streaks_;         // by part: how often it has come up since it last failed
  intervals::Proof siftedProof_ = intervals::Proof::Proved;
  // Of the combination that was tried last.
  intervals::Proof proof_ = intervals::Proof::Proved;
  bool hasUnprovedRoot_ = false;
  bool isUnsettled_ = false;
  bool isUnbounded_ = false;
};

}  // namespace camc::solve
