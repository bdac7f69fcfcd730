// Bounds on all that a box of combinations can give. The unknowns that depend on the choices are not solved for: they
// may lie anywhere in their ranges that their equations do not exclude.
#pragma once

#include "compiler/solve/enclosure/encloser.h"
#include "compiler/solve/plan/plan.h"
#include "runtime/combinations/problem.h"

namespace camc::solve {

// What a search among combinations scores.
enum class Aim {
  Best,     // the objective, where all demands hold
  Nearest,  // by how much the checks fail
  Score,    // the objective, whether they hold or not
};

// The share of its larger side by which a comparison fails, at the least. It is 0 if it may hold.
double shortfall(graph::Op relation, intervals::Interval left, intervals::Interval right);

class ChoiceBounds {
 public:
  ChoiceBounds(const plan::Plan& plan, const plan::Decision& decision, Aim aim);

  // Takes the values that do not depend on the choices.
  void read(const graph::Slot* store);

  // As combinations::Problem::bound.
  combinations::Bound over(const combinations::Box& box, double cutoff, double effort);

 private:
  struct Piece {
    intervals::Box box;  // the unknowns, then the positions
    double score = 0;

    bool operator>(const Piece& other) const { return score > other.score; }
  };

  std::span<const plan::Block> blocks() const;
  std::span<const plan::Decision::Step> judgedSteps() const;
  const intervals::Enclosure& at(graph::NodeId output) const { return enclosures_[places_.at(output)]; }
  bool excludesRoots() const;
  double leastShortfall(const plan::Demand& check) const;
  double scoreOf(const intervals::Box& box);
  std::size_t unknownToCut(const intervals::Box& box) const;

  const plan::Plan& plan_;
  const plan::Decision& decision_;
  Aim aim_;
  std::vector<const plan::Row*> equations_;
  std::unordered_map<graph::NodeId, std::size_t> places_;  // in `enclosures_`
  std::vector<intervals::Enclosure> enclosures_;
  std::optional<enclosure::Encloser> encloser_;
  intervals::Box ranges_;  // of the unknowns
  double work_ = 0;
};

}  // namespace camc::solve
