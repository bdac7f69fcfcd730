// A model cut into routines. Each node has a level: fixed, set by parameters, decided by the first block of
// unknowns, by the second, and so on, and last the probes. A routine computes nodes of one level only and reads the
// earlier ones from a store, so nothing is computed more often than what it depends on changes. Solving, a sweep and
// `explain` differ only in what is a parameter.
#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "compiler/model/model.h"
#include "compiler/solve/plan/decision.h"
#include "compiler/source/diagnostics/diagnostic.h"
#include "runtime/optimize/structure.h"

namespace camc::plan {

using graph::NodeId;
using SlotId = std::uint32_t;  // a place in the store; variable i is at i
inline constexpr SlotId noSlot = UINT32_MAX;

// A `where` forgives nothing, so an optimum stays inside it by this share of its value.
inline constexpr double guardClearance = 1e-10;

struct Routine {
  std::vector<NodeId> reads;
  std::vector<NodeId> steps;
  std::vector<NodeId> writes;
  double cost = 0;  // in arithmetic operations, roughly; lists whose length only running tells are not in it
};

// An equation, a constraint or the objective: `left` less `right`. These are nodes of the plan's graph.
struct Row {
  NodeId left = graph::noNode;
  NodeId right = graph::noNode;
  NodeId scale = graph::noNode;
  NodeId noise = graph::noNode;
  NodeId gap = graph::noNode;  // the difference itself, which has no slot
  std::uint32_t check = model::none;
  std::uint32_t guard = model::none;
  std::uint32_t equation = model::none;
};

struct Slope {
  std::size_t row = 0;
  std::size_t column = 0;
  NodeId node = graph::noNode;
};

// A term of an objective that is a fit, or a list of such terms.
struct Part {
  NodeId value = graph::noNode;
  bool isList = false;
  optimize::Role role = optimize::Role::Plain;
  std::size_t group = 0;   // from 1; the parts of a group are next to each other
  bool eachAlone = false;  // the group's lists contend position by position, as in a sum of magnitudes
};

struct Limits {
  NodeId low = graph::noNode;
  NodeId high = graph::noNode;
  NodeId near = graph::noNode;  // may be left out
};

struct Block {
  Group group;
  std::vector<NodeId> unknowns;
  std::vector<Limits> limits;
  std::vector<Row> rows;  // if it optimizes: the objective, then `equalities` rows, then the inequalities
  std::size_t equalities = 0;
  bool differentiated = false;  // a single unknown that is solved once needs no slope
  bool searchesRange = false;   // a `highest` or an `integral` in its rows depends on its unknowns
  std::vector<Slope> slopes;    // those that are not zero, by row and then by column
  std::vector<NodeId> guards;   // the `where`s that it is the last to decide
  RoutineId residuals = 0;
  RoutineId jacobian = 0;
  // Only in a design with choices, whose trials lack what `after` reads: the guards, and the searches to be proved.
  std::optional<RoutineId> judge{};
  RoutineId after = 0;  // what follows once it is solved

  std::vector<Part> parts;        // of its objective, if that is a fit
  std::vector<Slope> partSlopes;  // with a part for a row; the slope of a list is a list
  RoutineId partValues = 0;
  RoutineId partJacobian = 0;
  std::vector<std::vector<std::size_t>> couplings;  // if it is a large optimum: see optimize::Structure

  bool isLarge() const { return group.unknowns.size() > nonlinear::mostDenseUnknowns; }
};

struct Request {
  std::vector<NodeId> outputs;  // nodes of the model
  // Each is multiplied by a parameter of its own, numbered after the model's variables.
  std::vector<model::DefinitionId> scaled;
  bool rows = false;          // for a sweep: add Plan::rowStatus, and a slope for every block
  bool choicesGiven = false;  // their positions are set as parameters are, and not searched for
};

struct Plan {
  graph::Graph graph;
  std::vector<graph::Slot> store;  // as it starts: the constants are in place
  std::vector<SlotId> slots;       // by node
  std::vector<Routine> routines;
  RoutineId fixed = 0;
  RoutineId parameters = 0;
  std::vector<Block> blocks;
  std::vector<Decision> decisions;
  RoutineId probes = 0;

  std::vector<NodeId> outputs;                 // in the order asked for
  std::unordered_map<NodeId, NodeId> lowered;  // from the model's graph: the outputs, and the Calls that they need
  std::unordered_map<NodeId, NodeId> errors;   // from the model's graph: the errors of sampled and meshed outputs
  std::vector<NodeId> parameterNodes;          // of the model's parameters, in order
  NodeId rowStatus = graph::noNode;            // 1 if all checks hold, 0 if one fails, NaN if a needed value is a fault
};

// Nothing after an error.
std::optional<Plan> makePlan(const model::Model& model, const Request& request, Diagnostics& diagnostics);

}  // namespace camc::plan
