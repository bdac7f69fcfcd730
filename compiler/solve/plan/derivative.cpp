#include "compiler/solve/plan/derivative.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <unordered_map>

#include "compiler/model/graph/arithmetic.h"

namespace camc::plan {
namespace {

using graph::NodeId;
using graph::noNode;
using graph::Op;

class Derivatives {
 public:
  Derivatives(graph::Builder& builder, NodeId variable)
      : builder_(builder), graph_(builder.graph()), opaque_(builder.constant(graph::fault)) {
    known_[variable] = number(1);
  }

  NodeId of(NodeId id) const {
    auto found = known_.find(id);
    return found == known_.end() ? noNode : found->second;
  }

  void visit(NodeId id) {
    std::vector<NodeId> operands(graph_.operands(id).begin(), graph_.operands(id).end());
    if (std::ranges::none_of(operands, [this](NodeId operand) { return known_.contains(operand); })) return;
    NodeId derivative = graph::isArithmetic(graph_[id].op) ? ofArithmetic(id, operands) : ofStructure(id, operands);
    if (derivative != noNode) known_[id] = derivative;
  }

 private:
  NodeId number(double value) { return builder_.constant(value); }
  NodeId make(Op op, NodeId a) { return builder_.make(op, {a}); }
  NodeId make(Op op, NodeId a, NodeId b) { return builder_.make(op, {a, b}); }
  NodeId orZero(NodeId id) { return id == noNode ? number(0) : id; }

  NodeId plus(NodeId a, NodeId b) { return a == noNode ? b : b == noNode ? a : make(Op::Add, a, b); }
  NodeId negated(NodeId a) { return a == noNode ? a : make(Op::Negate, a); }
  NodeId minus(NodeId a, NodeId b) {
    return a == noNode || b == noNode ? plus(a, negated(b)) : make(Op::Subtract, a, b);
  }
  NodeId times(NodeId change, NodeId factor) { return change == noNode ? change : make(Op::Multiply, change, factor); }
  NodeId over(NodeId change, NodeId divisor) { return change == noNode ? change : make(Op::Divide, change, divisor); }
  NodeId square(NodeId a) { return make(Op::Multiply, a, a); }
  NodeId choose(NodeId condition, NodeId a, NodeId b) {
    return a == noNode && b == noNode ? noNode : builder_.make(Op::Select, {condition, orZero(a), orZero(b)});
  }
  NodeId density(NodeId z) {
    return make(Op::Multiply, make(Op::Exp, make(Op::Multiply, square(z), number(-0.5))),
                number(std::numbers::inv_sqrtpi / std::numbers::sqrt2));
  }

  // By way of the power itself, which spares a second `pow`.
  NodeId ofPower(NodeId id, NodeId base, NodeId exponent) {
    NodeId relative = times(over(of(base), base), exponent);
    if (of(exponent) != noNode) relative = plus(relative, times(of(exponent), make(Op::Ln, base)));
    NodeId flat = make(Op::And, make(Op::Equal, base, number(0)), make(Op::Greater, exponent, number(1)));
    return choose(flat, noNode, times(relative, id));
  }

  NodeId ofArithmetic(NodeId id, const std::vector<NodeId>& operands) {
    NodeId a = operands[0];
    NodeId b = operands.size() > 1 ? operands[1] : noNode;
    NodeId da = of(a);
    NodeId db = of(b);
    switch (graph_[id].op) {
      case Op::Add: return plus(da, db);
      case Op::Subtract: return minus(da, db);
      case Op::Multiply: return plus(times(da, b), times(db, a));
      case Op::Divide: return over(minus(da, times(db, id)), b);
      case Op::Power: return ofPower(id, a, b);
      case Op::Min: return choose(make(Op::Less, a, b), da, db);
      case Op::Max: return choose(make(Op::Greater, a, b), da, db);
      case Op::Atan2: return over(minus(times(da, b), times(db, a)), make(Op::Add, square(a), square(b)));
      case Op::Negate: return negated(da);
      case Op::Abs: return choose(make(Op::Less, a, number(0)), negated(da), da);
      case Op::Sqrt: return choose(make(Op::Equal, da, number(0)), noNode, over(da, make(Op::Add, id, id)));
      case Op::Exp: return times(da, id);
      case Op::Ln: return over(da, a);
      case Op::Log10: return over(da, make(Op::Multiply, a, number(std::numbers::ln10)));
      case Op::Sin: return times(da, make(Op::Cos, a));
      case Op::Cos: return negated(times(da, make(Op::Sin, a)));
      case Op::Tan: return times(da, make(Op::Add, number(1), square(id)));
      case Op::Asin: return over(da, make(Op::Sqrt, make(Op::Subtract, number(1), square(a))));
      case Op::Acos: return negated(over(da, make(Op::Sqrt, make(Op::Subtract, number(1), square(a)))));
      case Op::Atan: return over(da, make(Op::Add, number(1), square(a)));
      case Op::NormalCdf: return times(da, density(a));
      case Op::NormalQuantile: return over(da, density(id));
      case Op::Select: return choose(a, db, of(operands[2]));
      case Op::Ensure: return db;
      default: return graph::isIdentity(graph_[id].op) ? da : noNode;
    }
  }

  NodeId ofLoop(NodeId id, NodeId length) {
    Op op = graph_[id].op;
    graph::Body body = graph_.body(id);
    NodeId element = body.outputs[0];
    NodeId change = of(element);
    if (change == noNode || change == opaque_) return change;
    auto sum = [&](NodeId term) { return builder_.loop(Op::Sum, length, body.binder, {term}); };
    if (op == Op::Product) return times(sum(over(change, element)), id);
    if (op == Op::Least || op == Op::Greatest) {
      NodeId extreme = make(Op::Equal, element, id);
      return over(sum(choose(extreme, change, noNode)), sum(extreme));
    }
    body.outputs[0] = change;
    return builder_.loop(op, length, body.binder, body.outputs);
  }

  NodeId ofStructure(NodeId id, std::vector<NodeId> operands) {
    Op op = graph_[id].op;
    if (graph::isLoop(op)) return ofLoop(id, operands[0]);
    switch (op) {
      case Op::Array:
        for (NodeId& element : operands) element = orZero(of(element));
        return builder_.array(operands);
      case Op::At: {
        NodeId list = of(operands[0]);
        return list == noNode || list == opaque_ ? list : make(Op::At, list, operands[1]);
      }
      case Op::Length:
      case Op::Locate: return noNode;
      default: return opaque_;
    }
  }

  graph::Builder& builder_;
  const graph::Graph& graph_;
  NodeId opaque_;
  std::unordered_map<NodeId, NodeId> known_;
};

}  // namespace

std::vector<NodeId> differentiate(graph::Builder& builder, std::span<const NodeId> steps,
                                  std::span<const NodeId> values, NodeId variable) {
  Derivatives derivatives(builder, variable);
  for (NodeId step : steps) derivatives.visit(step);
  std::vector<NodeId> results;
  results.reserve(values.size());
  for (NodeId value : values) results.push_back(derivatives.of(value));
  return results;
}

}  // namespace camc::plan
