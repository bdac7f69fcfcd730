// Evaluates part of a graph over a box of inputs, giving bounds that hold for every point of the box.
//
//   Encloser encloser(graph, unknowns, residuals, dependsOnUnknowns);
//   encloser.read([&](NodeId id) { return store[slots[id]]; });
//   encloser.enclose(box, enclosures);
//
// It interprets: a proof takes tens to thousands of boxes, which is over before LLVM would have compiled the code.
#pragma once

#include <deque>
#include <memory>
#include <unordered_map>
#include <unordered_set>

#include "compiler/model/graph/traversal.h"
#include "compiler/solve/enclosure/chain_rule.h"

namespace camc::enclosure {

using graph::NodeId;

// False if one of the steps, or of the steps in their bodies, is a kernel, a probability or a simulation.
bool canEnclose(const graph::Graph& graph, std::span<const NodeId> steps);

// For one thread at a time.
class Encloser {
 public:
  // The box ranges over `inputs`. Nodes for which `varies` holds are computed from them, and the rest are read.
  Encloser(const graph::Graph& graph, std::span<const NodeId> inputs, std::span<const NodeId> outputs,
           const graph::NodeTest& varies);
  // For the body of a Call. The box ranges over the body's first `inputCount` inputs, and its captures are read.
  Encloser(const graph::Graph& graph, NodeId call, std::size_t inputCount);

  // Takes the values that do not vary. Lists among them must last as long as they are enclosed with.
  void read(const std::function<graph::Slot(NodeId)>& valueOf);

  // As an intervals::BoxFunction. It fills in as many outputs as it is given room for.
  double enclose(std::span<const Interval> box, std::span<Enclosure> outputs);

 private:
  using Register = std::uint32_t;

  struct List {
    std::span<const double> numbers;  // if it does not vary
    std::vector<Enclosure> elements;
    bool known = true;  // false if even its length is in doubt
    bool broken = false;

    std::size_t size() const { return numbers.size() + elements.size(); }
  };

  struct Routine;
  struct Step {
    NodeId node = graph::noNode;
    const graph::OpDefinition* row = nullptr;
    Register result = 0;
    std::array<Register, 3> operands{};  // the first of its arguments; `zero` past their end
    std::vector<Register> arguments;     // all of them, for an Array or a Call
    Routine* body = nullptr;             // of a loop or a Call; for a Locate, the whole look-up that it starts
  };
  struct Routine {
    std::vector<Step> steps;
    std::vector<Register> outputs;
    std::vector<Register> inputs;
  };

  // A piece of the range of a `highest` or an `integral`, as shares of the whole range, and the body's enclosure there.
  struct Piece {
    intervals::Box shares;
    Enclosure body;
    Interval atCentre;  // over the piece, with the outer inputs at their midpoint
    double priority = 0;

    bool operator<(const Piece& other) const { return priority < other.priority; }
  };

  // Constants that the first registers hold.
  static constexpr Register zero = 0;
  static constexpr Register one = 1;
  static constexpr Register noValue = 2;

  explicit Encloser(const graph::Graph& graph);
  Register newRegister();
  Register registerOf(NodeId id);
  Routine* prepare(std::span<const NodeId> steps, std::span<const NodeId> outputs);
  Routine* prepareBody(NodeId owner, std::size_t inputCount);
  Routine* prepareBody(std::span<const NodeId> steps, std::span<const NodeId> outputs, std::size_t inputCount);
  std::vector<NodeId> stepsFor(const graph::Body& body, std::span<const NodeId> outputs) const;

  void run(const Routine& routine);
  void perform(const Step& step);
  void compute(const Step& step);
  void giveUp(Enclosure& result) const;
  Directions activeDirections() const;

  void length(const Step& step);
  void element(const Step& step);
  void locate(const Step& step);
  void reduce(const Step& step);
  void gather(const Step& step);
  static void fetch(const List& list, std::size_t position, Enclosure& element);

  using LastUses = std::unordered_map<NodeId, std::size_t>;  // the position of the last step that uses each node
  std::size_t findLookUp(std::span<const Step> steps, std::size_t first, const LastUses& lastUses,
                         std::unordered_set<NodeId>& members) const;
  void groupLookUps(Routine& routine, std::span<const NodeId> outputs);
  void lookUp(const Routine& routine, std::size_t first, double casesOpen);
  void lookUpEachCase(const Routine& routine, std::size_t locate, double casesOpen);

  void call(const Step& step);
  Piece enclosePiece(const Step& step, intervals::Box shares);
  std::vector<Piece> refine(const Step& step, const std::function<double(const Piece&)>& priority,
                            const std::function<bool(const std::vector<Piece>&)>& suffices, std::size_t mostPieces);
  void highest(const Step& step);
  void integral(const Step& step);
  void root(const Step& step);

  const graph::Graph& graph_;
  ChainRule rule_;
  std::vector<Enclosure> registers_;
  std::unordered_map<Register, List> lists_;
  std::unordered_map<NodeId, Register> places_;
  std::vector<NodeId> outside_;
  std::deque<Routine> routines_;
  Routine* main_ = nullptr;
  std::size_t slopedInputs_ = intervals::mostDirections;  // any after these are constants within their ranges
  std::size_t inputsInUse_ = 0;                           // the box's, and those of the Calls now being enclosed
  double work_ = 0;
};

// The body of a Call, given the values of its captures in their order.
intervals::BoxFunction encloseBody(const graph::Graph& graph, NodeId call, std::size_t inputCount,
                                   const graph::Slot* captures);

// A function that shares the encloser.
intervals::BoxFunction asFunction(std::shared_ptr<Encloser> encloser);

}  // namespace camc::enclosure
