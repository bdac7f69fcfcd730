// Gives the nodes of a plan their levels and slots, and gathers them into routines.
#pragma once

#include "compiler/solve/plan/plan.h"

namespace camc::plan {

using Level = std::uint32_t;

class Staging {
 public:
  // `variableLevels` is by variable, and each is below `levelCount`.
  Staging(Plan& plan, std::vector<Level> variableLevels, Level levelCount);

  Level levelOf(NodeId id);

  // Has `id` computed and stored when its level is reached.
  void keep(NodeId id);

  // A routine for those of `outputs` that are at `level`; the others are kept.
  RoutineId addRoutine(std::span<const NodeId> outputs, Level level);

  // A routine of just these steps, which may be of several levels. Both lists rise.
  RoutineId addRoutine(std::vector<NodeId> steps, std::vector<NodeId> writes);

  // A routine for what has been kept at `level` so far.
  RoutineId addStage(Level level) { return addRoutine(kept_[level], level); }

  // For each level, the routine that computes what was kept. Call it last.
  std::vector<RoutineId> addStages();

 private:
  void giveSlot(NodeId id);

  Plan& plan_;
  std::vector<Level> variableLevels_;
  std::vector<Level> levels_;
  std::vector<std::vector<NodeId>> kept_;
};

// Of running these nodes once, in arithmetic operations, roughly.
double costOf(const graph::Graph& graph, std::span<const NodeId> steps);

}  // namespace camc::plan
