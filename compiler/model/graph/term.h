// A node with C++ operators, so that a rule of differentiation reads like the formula in a textbook.
#pragma once

#include <initializer_list>

#include "compiler/model/graph/op.h"

namespace camc::graph {

// Where a Term's nodes come from.
class NodeSource {
 public:
  virtual NodeId constant(double value) = 0;
  virtual NodeId operation(Op op, std::initializer_list<NodeId> operands) = 0;

 protected:
  ~NodeSource() = default;
};

// Without a node it is an exact zero. Products with that vanish, which `0 * x` may not, since x could be a fault.
struct Term {
  NodeSource* source = nullptr;
  NodeId id = noNode;

  bool isZero() const { return id == noNode; }
  Term zero() const { return {source}; }
  Term number(double value) const { return {source, source->constant(value)}; }
  NodeId node() const { return isZero() ? source->constant(0) : id; }
};

inline Term call(Op op, Term a) { return {a.source, a.source->operation(op, {a.node()})}; }
inline Term call(Op op, Term a, Term b) { return {a.source, a.source->operation(op, {a.node(), b.node()})}; }
inline Term call(Op op, Term a, double b) { return call(op, a, a.number(b)); }

inline Term choose(Term condition, Term a, Term b) {
  if (a.isZero() && b.isZero()) return a;
  return {a.source, a.source->operation(Op::Select, {condition.node(), a.node(), b.node()})};
}

inline Term operator-(Term a) { return a.isZero() ? a : call(Op::Negate, a); }
inline Term operator+(Term a, Term b) { return a.isZero() ? b : b.isZero() ? a : call(Op::Add, a, b); }
inline Term operator-(Term a, Term b) { return a.isZero() || b.isZero() ? a + -b : call(Op::Subtract, a, b); }
inline Term operator*(Term a, Term b) { return a.isZero() || b.isZero() ? a.zero() : call(Op::Multiply, a, b); }
inline Term operator/(Term a, Term b) { return a.isZero() ? a : call(Op::Divide, a, b); }
inline Term operator+(double a, Term b) { return b.number(a) + b; }
inline Term operator-(double a, Term b) { return b.number(a) - b; }
inline Term operator*(Term a, double b) { return a * a.number(b); }
inline Term square(Term a) { return a * a; }

}  // namespace camc::graph
