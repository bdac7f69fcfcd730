// The plain evaluator. It folds constants, traces a NaN to its cause, and is what the tests hold compiled code against.
#pragma once

#include <optional>
#include <vector>

#include "compiler/model/graph/graph.h"

namespace camc::graph {

// The first operation that went wrong on the way to a value.
struct Cause {
  NodeId node = noNode;
  std::vector<double> operands;                         // for an Ensure, the two sides of `comparison`
  NodeId comparison = noNode;                           // the part of an Ensure's condition that is false
  std::string fault;                                    // in a Call's own words
  NodeId named = noNode;                                // the last definition on the way
  Span site;                                            // the last of the user's text on the way
  std::vector<std::pair<NodeId, double>> within;        // the loops and Calls it lies in, each with its first input
  std::vector<std::vector<double>> evidence;            // of an Ensure's condition; see `withEvidence`
  std::vector<std::pair<std::uint32_t, double>> reads;  // the data that lead to it, nearest first, and their positions
};

class Evaluator {
 public:
  explicit Evaluator(const Graph& graph, std::vector<double> variables = {}, RunSettings settings = {});

  // Of a node that depends on no binder.
  Slot value(NodeId id);
  double number(NodeId id) { return value(id).number; }

  // Spares the evaluator a Call that compiled code has made already.
  void assume(NodeId id, Slot value);

  // Runs the body of a Call whose captures are known.
  void runBodyOf(NodeId call, const double* in, double* out);

  // Why a value, a list or one of its elements is NaN.
  Cause trace(NodeId id);

  // Why a Call's body leaves its domain at the inputs that its outcome names.
  Cause traceBody(NodeId call);

  // Which comparison makes a condition false, and its sides.
  Cause explainFalse(NodeId condition);

 private:
  Slot slot(NodeId id) const { return graph_[id].has(Folded) ? Slot{graph_[id].value} : slots_[id]; }
  Slot compute(NodeId id);
  Slot loop(NodeId id);
  Slot call(NodeId id);
  void runBody(const Body& body, const double* inputs);

  bool isFaulty(NodeId id) const;
  std::optional<NodeId> blame(NodeId id, Cause& cause);
  std::optional<NodeId> blameIteration(NodeId loop, Cause& cause);
  std::optional<NodeId> blameBody(NodeId call, Cause& cause);
  Cause follow(NodeId id, Cause cause);
  void findFalseComparison(NodeId condition, Cause& cause);
  void findReads(NodeId id, Cause& cause);

  const Graph& graph_;
  std::vector<double> variables_;
  Workspace workspace_;
  std::vector<Slot> slots_;
  std::vector<bool> known_;
  const double* inputs_ = nullptr;
};

}  // namespace camc::graph
