#include "compiler/solve/plan/derivative.h"

#include <algorithm>
#include <unordered_map>

#include "compiler/model/graph/substitution.h"

namespace camc::plan {
namespace {

using graph::Family;
using graph::NodeId;
using graph::noNode;
using graph::Op;
using graph::Term;

// Forward differentiation by one variable: each node's derivative is built from those of its operands.
class Derivatives final : graph::NodeSource {
 public:
  Derivatives(graph::Builder& builder, NodeId variable)
      : builder_(builder), graph_(builder.graph()), noFormula_(builder.constant(graph::fault)) {
    known_[variable] = builder.constant(1);
  }

  Term of(NodeId id) {
    auto found = known_.find(id);
    return term(found == known_.end() ? noNode : found->second);
  }

  void visit(NodeId id) {
    std::vector<NodeId> operands(graph_.operands(id).begin(), graph_.operands(id).end());
    if (std::ranges::none_of(operands, [this](NodeId operand) { return known_.contains(operand); })) return;
    if (Term derivative = derive(id, operands); !derivative.isZero()) known_[id] = derivative.id;
  }

 private:
  NodeId constant(double value) override { return builder_.constant(value); }
  NodeId operation(Op op, std::initializer_list<NodeId> operands) override { return builder_.make(op, operands); }
  Term term(NodeId id) { return {this, id}; }
  bool hasFormula(Term change) const { return !change.isZero() && change.id != noFormula_; }

  Term ofFunction(NodeId id, const std::vector<NodeId>& operands) {
    auto rule = graph::definitionOf(graph_[id].op).derivative.asFormula;
    if (rule == nullptr) return term(noNode);
    NodeId b = operands.size() > 1 ? operands[1] : noNode;
    return rule({term(operands[0]), term(b), term(id), of(operands[0]), of(b)});
  }

  Term ofLoop(NodeId id, NodeId length) {
    Op op = graph_[id].op;
    graph::Body body = graph_.body(id);
    Term element = term(body.outputs[0]);
    Term change = of(element.id);
    if (!hasFormula(change)) return change;
    auto sum = [&](Term each) { return term(builder_.loop(Op::Sum, length, body.binder, {each.id})); };
    if (op == Op::Product) return sum(change / element) * term(id);
    if (op == Op::Least || op == Op::Greatest) {
      Term extreme = call(Op::Equal, element, term(id));
      return sum(choose(extreme, change, change.zero())) / sum(extreme);
    }
    body.outputs[0] = change.id;
    return term(builder_.loop(op, length, body.binder, body.outputs));
  }

  // By the implicit function theorem: the root moves so that the gap stays zero.
  Term ofRoot(NodeId root, NodeId call) {
    const graph::Binder binder = graph_.body(call).binder;
    const NodeId gap = graph_.body(call).outputs[0];
    const Term change = of(gap);
    if (!hasFormula(change)) return change;
    const std::vector<NodeId> steps = graph::reachable(
        graph_, std::array{gap}, [&](NodeId id) { return graph_.dependsOn(id, binder); }, graph::Bodies::Enter);
    const auto variable = std::ranges::find_if(steps, [this](NodeId id) { return graph_[id].op == Op::Bound; });
    if (variable == steps.end()) return term(noFormula_);
    const Term slope = term(differentiate(builder_, steps, std::array{gap}, *variable).front());
    return hasFormula(slope) ? term(graph::bindTo(builder_, (-change / slope).id, binder, root)) : term(noFormula_);
  }

  Term ofResult(NodeId id, NodeId call) {
    const bool isRoot = graph_.procedures[graph_[call].index]->kind == graph::ProcedureKind::Root;
    return isRoot && graph_[id].index == graph::valueResult ? ofRoot(id, call) : term(noFormula_);
  }

  Term derive(NodeId id, std::vector<NodeId>& operands) {
    switch (graph::familyOf(graph_[id].op)) {
      case Family::Identity: return of(operands[0]);
      case Family::Function: return ofFunction(id, operands);
      case Family::Select: return choose(term(operands[0]), of(operands[1]), of(operands[2]));
      case Family::Ensure: return of(operands[1]);
      case Family::Array:
        for (NodeId& element : operands) element = of(element).node();
        return term(builder_.array(operands));
      case Family::At: {
        Term list = of(operands[0]);
        return hasFormula(list) ? call(Op::At, list, term(operands[1])) : list;
      }
      case Family::Reduction:
      case Family::Collect:
      case Family::Flatten: return ofLoop(id, operands[0]);
      case Family::Pick: return ofResult(id, operands[0]);
      case Family::Call:
      case Family::PickList: return term(noFormula_);
      case Family::Constant:
      case Family::Variable:
      case Family::Bound:
      case Family::Comparison:
      case Family::And:
      case Family::Or:
      case Family::Not:
      case Family::Defined:
      case Family::Data:
      case Family::Length:
      case Family::Locate: break;
    }
    return term(noNode);
  }

  graph::Builder& builder_;
  const graph::Graph& graph_;
  NodeId noFormula_;
  std::unordered_map<NodeId, NodeId> known_;
};

}  // namespace

std::vector<NodeId> differentiate(graph::Builder& builder, std::span<const NodeId> steps,
                                  std::span<const NodeId> values, NodeId variable) {
  Derivatives derivatives(builder, variable);
  for (NodeId step : steps) derivatives.visit(step);
  std::vector<NodeId> results;
  results.reserve(values.size());
  for (NodeId value : values) results.push_back(derivatives.of(value).id);
  return results;
}

}  // namespace camc::plan
