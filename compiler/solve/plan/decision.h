// The part of a plan that makes a group of choices. Their positions have a level of their own, and the blocks that
// depend on them follow it. Trying a combination runs those levels, but only for what the verdict on it needs.
#pragma once

#include <optional>
#include <vector>

#include "compiler/solve/plan/structure.h"

namespace camc::plan {

using RoutineId = std::uint32_t;

// What must hold of a combination. Its nodes are the plan's, and have slots.
struct Demand {
  enum class Kind { Check, Guard, Value };

  struct Sides {
    graph::NodeId left = graph::noNode;
    graph::NodeId right = graph::noNode;
    graph::Op relation = graph::Op::LessEqual;
    model::UnitId unit = 0;
  };

  Kind kind = Kind::Check;
  std::uint32_t index = 0;  // in Model::checks or Model::guards, or the model's node that must not be a fault
  graph::NodeId holds = graph::noNode;
  std::vector<Sides> comparisons;  // of a check
};

// A routine, and what can be judged once it has run.
struct JudgedRoutine {
  RoutineId routine = 0;
  std::vector<Demand> demands;
  bool givesScore = false;
};

// The work of a decision once more, cut by the choices that each part of it rests on.
struct Sieve {
  struct Part : JudgedRoutine {
    std::vector<std::size_t> choices;    // rising
    std::vector<std::size_t> needs;      // the parts whose results it reads
    std::optional<std::size_t> block;    // to be solved after the routine
    std::vector<graph::NodeId> results;  // all numbers
    bool isRemembered = false;           // it costs enough to keep its results for each setting of its choices
  };
  // The parts that can be judged once one more choice is fixed, the cheapest first.
  struct Depth {
    std::vector<std::size_t> cheap;
    std::vector<std::size_t> costly;
  };

  std::vector<Part> parts;
  std::vector<std::size_t> order;  // in which the choices are fixed
  std::vector<Depth> depths;       // for each of `order`
  bool boundsScore = false;        // the score is a plain formula, so bounds on it are cheap
};

struct Decision {
  // The first step follows the positions, and each of the others one of the blocks.
  using Step = JudgedRoutine;

  Group group;
  std::vector<graph::NodeId> positions;
  std::vector<graph::NodeId> values;  // by choice; none for one that has names
  std::vector<std::uint32_t> counts;  // 1 for a choice that is fixed in this model
  std::size_t firstBlock = 0;
  std::vector<Step> steps;
  graph::NodeId score = graph::noNode;  // the objective, negated if it is to be greatest; 0 if the group has none
  graph::NodeId scoreScale = graph::noNode;
  RoutineId after = 0;  // all that follows from the positions, once they are chosen
  std::optional<Sieve> sieve{};

  std::size_t endBlock() const { return firstBlock + steps.size() - 1; }
  double combinations() const {
    double product = 1;
    for (std::uint32_t count : counts) product *= count;
    return product;
  }
};

}  // namespace camc::plan
