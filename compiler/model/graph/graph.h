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

#include "compiler/model/graph/operation.h"
#include "compiler/source/diagnostics/source.h"

namespace camc::graph {

using NodeId = std::uint32_t;
using Binder = std::uint32_t;
inline constexpr NodeId noNode = UINT32_MAX;
inline constexpr std::uint32_t noBody = UINT32_MAX;

enum class Op : std::uint8_t {
  Constant,
  Unknown,    // variable number `index`
  Parameter,  // variable number `index`, set from outside: by a sweep, say
  Bound,      // input `detail` of binder `index`

  // These pass their operand on.
  Named,   // definition `index`
  Random,  // the mean of random variable `index`
  State,   // the start of state `index`
  Hold,    // hides the flags in `index` from the nodes above

  Add,
  Subtract,
  Multiply,
  Divide,
  Power,
  Min,
  Max,
  Atan2,
  Negate,
  Abs,
  Sqrt,
  Exp,
  Ln,
  Log10,
  Sin,
  Cos,
  Tan,
  Asin,
  Acos,
  Atan,
  Round,
  Floor,
  Ceil,
  NormalCdf,
  NormalQuantile,
  Less,
  LessEqual,
  Greater,
  GreaterEqual,
  Equal,
  NotEqual,
  And,
  Or,
  Not,
  Defined,  // whether the operand is not NaN
  Select,   // condition, then, else
  Ensure,   // condition, value: NaN unless requirement `index` holds

  Data,    // list `index`
  Array,   // a list of the operands
  Length,  // NaN for a list that could not be made
  At,      // list, position from 0
  Locate,  // rising list, x: how many elements are at most x

  // Loops over positions below the first operand.
  Sum,
  Product,
  Least,
  Greatest,
  Collect,  // a list of the body's first output, where its second is true
  Flatten,  // the lists that the body gives, joined

  Call,      // operation `index`, perhaps with a body
  Pick,      // result `index` of a Call
  PickList,  // the same, for a list
};

enum Flag : std::uint8_t {
  OnUnknown = 1,
  OnParameter = 2,
  OnRandom = 4,
  OnState = 8,
  Costly = 16,  // too dear for the plain evaluator to fold
  MayBeInfinite = 32,
  Folded = 64,  // `value` is known
};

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

bool isIdentity(Op op);
bool isArithmetic(Op op);  // from numbers to a number, by `apply`
bool isComparison(Op op);
bool isLoop(Op op);
bool givesNumber(Op op);
bool allocates(Op op);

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

  std::vector<std::shared_ptr<const Operation>> operations;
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
