// A design as one flat graph of pure operations on doubles in SI. Operands come before their users, so ids are a
// topological order and no pass needs to recurse along a chain of definitions.
//
// Every operation is total: a fault gives NaN, which spreads to all that uses it, except from the branch of a Select
// that is not taken. So code can run on many lanes at once, and the cause is traced only when a NaN reaches a result.
// Truth is 1, 0 or NaN. Infinity comes only from a constant; an overflow is a fault.
//
// A loop, a sample and a time step are all a Body: nodes that depend on a binder. What a body reads from outside is
// listed among the operands of the node that owns it, so invariants are hoisted by construction.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <span>
#include <vector>

#include "compiler/model/graph/operations.h"
#include "compiler/model/graph/procedure.h"
#include "compiler/source/diagnostics/source.h"

namespace camc::graph {

using Binder = std::uint32_t;  // stands for the inputs of one Body, as a loop's variable does
inline constexpr std::uint32_t noBody = UINT32_MAX;

struct Origin {
  Span span;  // the operation as written
  Span site;  // the user's text that led to it
};

struct Node {
  Op op = Op::Constant;
  std::uint8_t flags = 0;
  std::uint32_t index = 0;
  std::uint32_t detail = 0;
  std::uint32_t body = noBody;
  std::uint32_t firstOperand = 0;
  std::uint32_t operandCount = 0;
  std::uint32_t binders = 0;  // the set of binders it depends on; 0 is the empty set
  std::uint32_t unit = 0;     // to show its value in, for messages
  double value = 0;
  Origin origin;

  bool has(unsigned flag) const { return (flags & flag) != 0; }
  bool closed() const { return binders == 0; }
};

struct Body {
  Binder binder = 0;
  std::uint32_t argumentCount = 0;  // the owner's operands after these are what the body reads from outside
  std::vector<NodeId> steps;        // in order
  std::vector<NodeId> outputs;
};

using Numbers = std::shared_ptr<const std::vector<double>>;

class Graph {
 public:
  const Node& operator[](NodeId id) const { return nodes_[id]; }
  std::size_t size() const { return nodes_.size(); }

  // These views last until the next node is added.
  std::span<const NodeId> operands(NodeId id) const;
  std::span<const NodeId> arguments(NodeId id) const;
  std::span<const NodeId> captures(NodeId id) const { return operands(id).subspan(arguments(id).size()); }
  NodeId operand(NodeId id, std::size_t position) const { return operands(id)[position]; }
  const Body& body(NodeId id) const { return *bodies_[nodes_[id].body]; }

  bool dependsOn(NodeId id, Binder binder) const;
  NodeId skipIdentities(NodeId id) const;

  std::vector<std::shared_ptr<const Procedure>> procedures;
  std::vector<Numbers> data;
  Binder binderCount = 0;

 private:
  friend class Builder;

  std::uint32_t binderSet(std::vector<Binder> members);

  std::vector<Node> nodes_;
  std::vector<NodeId> operands_;
  std::vector<std::shared_ptr<const Body>> bodies_;
  std::vector<std::vector<Binder>> binderSets_{{}};
  std::map<std::vector<Binder>, std::uint32_t> binderSetIds_{{{}, 0}};
};

}  // namespace camc::graph
