// Adds nodes to a graph, working out their flags and folding constants as it goes.
#pragma once

#include <initializer_list>
#include <optional>
#include <stdexcept>
#include <string>
#include <unordered_map>

#include "compiler/model/graph/evaluator.h"
#include "compiler/model/graph/graph.h"

namespace camc::graph {

inline constexpr std::size_t maxNodes = 3'000'000;

struct GraphTooLarge : std::runtime_error {
  explicit GraphTooLarge(Span where) : std::runtime_error("the design is too large"), site(where) {}
  Span site;
};

enum class Style {
  AsWritten,   // one node for each operation in the text, so that a fault can be pointed at
  Simplified,  // for compiling: no identities, no operations on constants, nothing twice
};

class Builder {
 public:
  Builder(Graph& graph, Style style) : graph_(graph), style_(style), folder_(graph) {}

  const Graph& graph() const { return graph_; }
  const Node& operator[](NodeId id) const { return graph_[id]; }

  NodeId constant(double value);
  NodeId variable(Op op, std::uint32_t index) { return make(op, {}, index); }
  NodeId make(Op op, std::initializer_list<NodeId> operands, std::uint32_t index = 0);
  NodeId make(Op op, std::span<const NodeId> operands) { return add(blank(op), operands); }
  NodeId array(std::span<const NodeId> elements) { return make(Op::Array, elements); }
  NodeId data(Numbers numbers);

  Binder newBinder() { return graph_.binderCount++; }
  NodeId bound(Binder binder, std::uint32_t input = 0);
  NodeId loop(Op op, NodeId length, Binder binder, std::vector<NodeId> outputs);
  NodeId call(Procedure procedure, std::vector<NodeId> arguments);
  NodeId call(Procedure procedure, std::vector<NodeId> arguments, Binder binder, std::vector<NodeId> outputs);

  // A node like `id` of `from`, with other arguments and, if it has a body, other outputs.
  NodeId rebuild(const Graph& from, NodeId id, std::vector<NodeId> arguments, std::vector<NodeId> outputs);

  // The value, if it is a constant and no fault.
  std::optional<double> known(NodeId id) const;
  // The same for a list.
  std::optional<std::span<const double>> knownList(NodeId id);

  void setUnit(NodeId id, std::uint32_t unit) { graph_.nodes_[id].unit = unit; }

  Origin origin;  // given to the nodes made from now on

 private:
  Node blank(Op op, std::uint32_t index = 0) const { return {.op = op, .index = index, .origin = origin}; }
  NodeId add(Node node, std::span<const NodeId> operands);
  NodeId bind(Node node, std::vector<NodeId> arguments, Binder binder, std::vector<NodeId> outputs);
  void inherit(Node& node, std::span<const NodeId> operands);
  double stepsToRun(const Node& node, std::span<const NodeId> operands) const;
  std::optional<NodeId> simplify(const Node& node, std::span<const NodeId> operands);
  std::optional<NodeId> simplifyFunction(Op op, std::span<const NodeId> operands);
  std::optional<NodeId> constantList(std::span<const NodeId> elements);
  std::optional<NodeId> copiedList(NodeId length, Binder binder, std::span<const NodeId> outputs) const;
  std::optional<NodeId> expandPower(NodeId base, double exponent);

  Graph& graph_;
  Style style_;
  Evaluator folder_;
  std::unordered_map<std::string, NodeId> interned_;
};

}  // namespace camc::graph
