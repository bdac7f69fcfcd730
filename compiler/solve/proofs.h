// Which answers are proved. A search proves its own step, and a value is proved only if every search that it rests on
// is.
#pragma once

#include "compiler/solve/solution.h"
#include "compiler/solve/solver.h"

namespace camc::solve {

class Proofs {
 public:
  // After solving, or after the failure of a block. `ofRivals` is that of the design's other variants.
  Proofs(const Solver& solver, const std::optional<Failure>& failure,
         intervals::Proof ofRivals = intervals::Proof::Proved);

  // Nothing for a value that rests on no search.
  std::optional<bool> isProved(const model::Quantity& quantity) const;

  Claim claimOf(std::size_t block) const;
  // The choices, the blocks in their order, and then the other searches that the solution's values rest on.
  std::vector<Claim> claims(const Solution& solution) const;

 private:
  // In rising order, so that a node stands as the worst of its operands does.
  enum class Standing : std::uint8_t { Plain, Proved, Unproved };

  void assessBlocks(std::size_t count);
  void standByChoices(const plan::Decision& decision, Standing standing);
  Claim claimOfDecision(std::size_t decision, intervals::Proof ofRivals) const;
  Claim ownClaimOf(NodeId call) const;
  Standing worstOf(std::span<const NodeId> nodes) const;
  Standing standingOf(NodeId id) const;
  std::vector<NodeId> inputsOf(const plan::Block& block) const;

  const Solver& solver_;
  const model::Model& model_;
  std::vector<Standing> standings_;    // by node of the model
  std::vector<bool> restsOnUnproved_;  // by block
  std::vector<Claim> decisions_;
  // What choices pass on. One that is fixed in the model is no node, so it does that through the definitions.
  std::vector<Standing> ofVariables_;
  std::vector<Standing> ofDefinitions_;
};

// "the only root in its range", or what may have been missed and why.
std::string describe(const Claim& claim);

// Whether it is proved that a search which found nothing has missed nothing.
std::string describeAbsence(const Claim& claim);

const char* whyNotProved(const Claim& claim);

}  // namespace camc::solve
