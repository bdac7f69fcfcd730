// Vouches for many rows of a sweep at once: that a root followed from row to row is the one that a full search takes.
// Each block's equation is enclosed with the parameters, and the unknowns of earlier blocks, as inputs of the box.
#pragma once

#include "compiler/solve/solver.h"
#include "runtime/roots/branch.h"

namespace camc::solve {

struct Voucher {
  std::vector<roots::Branch> branches;  // by block
  bool hasNoSolution = false;           // in any row; the branches then end at the block that has no root

  bool hasRivals() const { return std::ranges::any_of(branches, &roots::Branch::hasRivals); }
  bool accepts(std::size_t block, double root) const {
    return !branches[block].hasRivals || branches[block].window.contains(root);
  }
};

// For one thread at a time.
class BranchProver {
 public:
  // Whether each block is one equation with an enclosure.
  static bool suits(const plan::Plan& plan);

  // The solver must outlive it.
  explicit BranchProver(const Solver& solver);

  // `parameters` are in the order of Plan::parameterNodes. The work is limited to what solving `rows` rows would take.
  std::optional<Voucher> vouch(const intervals::Box& parameters, std::uint64_t rows);

 private:
  struct Block {
    std::shared_ptr<enclosure::Encloser> equation;  // over its unknown, the parameters and the earlier unknowns
    std::shared_ptr<enclosure::Encloser> limits;    // over the last two
    bool hasNear = false;
    bool feedsLater = false;
    double cost = 0;
  };

  static std::optional<roots::Branch> branchOf(const Block& block, const intervals::Box& given, std::uint64_t rows);

  std::vector<Block> blocks_;
};

}  // namespace camc::solve
