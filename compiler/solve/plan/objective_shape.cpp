#include "compiler/solve/plan/objective_shape.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace camc::plan {
namespace {

using graph::noNode;
using graph::Op;
using optimize::Role;

// Shared terms can make the walk far longer than the graph.
constexpr int mostShapeVisits = 1'000'000;
// One or two terms are no fit.
constexpr std::size_t fewestTerms = 3;

class Shape {
 public:
  Shape(graph::Builder& builder, const graph::NodeTest& varies)
      : builder_(builder), graph_(builder.graph()), varies_(varies) {}

  std::vector<Part> of(NodeId objective) {
    Place place{builder_.constant(1)};
    for (objective = withoutFactors(objective, place);; objective = withoutFactors(objective, place)) {
      const Op op = graph_[objective].op;
      const bool isSum = op == Op::Add || op == Op::Subtract;
      if (op == Op::Sqrt || op == Op::Ln || op == Op::Log10 || (isSum && !varies_(operand(objective, 1)))) {
        objective = operand(objective, 0);
      } else {
        break;
      }
    }
    addSum(objective, place);
    return visits_ > mostShapeVisits ? std::vector<Part>() : std::move(parts_);
  }

 private:
  // What stands between a node and the objective.
  struct Place {
    NodeId weight = noNode;
    bool isNegated = false;
    // Of the loop that it is in, if any.
    NodeId length = noNode;
    graph::Binder binder = 0;
    NodeId filter = noNode;
  };

  NodeId operand(NodeId id, std::size_t position) const { return graph_.operand(id, position); }

  void weigh(Op op, NodeId factor, Place& place) {
    if (builder_.known(factor).value_or(0) < 0) {
      place.isNegated = !place.isNegated;
      factor = builder_.make(Op::Negate, {factor});
    }
    place.weight = builder_.make(op, {place.weight, factor});
  }

  NodeId withoutFactors(NodeId id, Place& place) {
    for (;;) {
      const Op op = graph_[id].op;
      if (op == Op::Negate) {
        place.isNegated = !place.isNegated;
        id = operand(id, 0);
      } else if (op == Op::Ensure) {
        id = operand(id, 1);
      } else if ((op == Op::Multiply || op == Op::Divide) && !varies_(operand(id, 1))) {
        weigh(op, operand(id, 1), place);
        id = operand(id, 0);
      } else if (op == Op::Multiply && !varies_(operand(id, 0))) {
        weigh(op, operand(id, 0), place);
        id = operand(id, 1);
      } else {
        return id;
      }
    }
  }

  // The element of a loop, and of the filtered list that the loop may merely run through.
  NodeId enter(NodeId loop, Place& place) {
    place.filter = builder_.constant(1);
    for (NodeId element = noNode;; loop = operand(element, 0)) {
      const graph::Body& body = graph_.body(loop);
      place.length = operand(loop, 0);
      place.binder = body.binder;
      if (graph_[loop].op == Op::Collect) place.filter = body.outputs[1];
      element = body.outputs[0];
      if (graph_[loop].op == Op::Collect || graph_[element].op != Op::At) return element;
      const NodeId list = operand(element, 0), position = operand(element, 1);
      const bool runsThrough = graph_[position].op == Op::Bound && graph_[place.length].op == Op::Length &&
                               operand(place.length, 0) == list && graph_[list].op == Op::Collect &&
                               graph_[list].closed() && !varies_(operand(list, 0)) &&
                               !varies_(graph_.body(list).outputs[1]);
      if (!runsThrough) return element;
    }
  }

  bool canEnter(NodeId loop, const Place& place) {
    Place inside = place;
    enter(loop, inside);
    return place.length == noNode && !varies_(inside.length);
  }

  // The r of `r * r` or of `w * r * r`.
  std::optional<NodeId> squared(NodeId id, Place& place) {
    if (graph_[id].op != Op::Multiply) return std::nullopt;
    Place inner = place;
    const NodeId base = withoutFactors(operand(id, 0), inner);
    if (withoutFactors(operand(id, 1), inner) != base || inner.isNegated) return std::nullopt;
    place = inner;
    return graph_[base].op == Op::Abs ? operand(base, 0) : base;
  }

  void addSum(NodeId id, Place place) {
    if (++visits_ > mostShapeVisits || !varies_(id)) return;
    id = withoutFactors(id, place);
    const Op op = graph_[id].op;
    if (op == Op::Add || op == Op::Subtract) {
      addSum(operand(id, 0), place);
      place.isNegated = place.isNegated != (op == Op::Subtract);
      return addSum(operand(id, 1), place);
    }
    if (op == Op::Sum && canEnter(id, place)) {
      const NodeId element = enter(id, place);
      return addSum(element, place);
    }
    // A filter in a sum gives zero for what it leaves out.
    if (op == Op::Select && place.length != noNode && !varies_(operand(id, 0)) &&
        builder_.known(operand(id, 2)) == 0.0) {
      place.filter = builder_.make(Op::And, {place.filter, operand(id, 0)});
      return addSum(operand(id, 1), place);
    }
    if (const std::optional<NodeId> base = squared(id, place)) return add(*base, Role::Square, place);
    if (!isLargest(id, place) && (op != Op::Abs || place.isNegated)) return add(id, Role::Plain, place);
    ++group_;
    eachAlone_ = place.length != noNode;
    addContenders(id, place);
  }

  bool isLargest(NodeId id, const Place& place) {
    const Op op = graph_[id].op;
    return op == (place.isNegated ? Op::Min : Op::Max) ||
           (op == (place.isNegated ? Op::Least : Op::Greatest) && canEnter(id, place));
  }

  void addContenders(NodeId id, Place place) {
    if (++visits_ > mostShapeVisits || builder_.known(id) == (place.isNegated ? HUGE_VAL : -HUGE_VAL)) return;
    // A weight of the wrong sign would turn a largest into a least.
    const Place outside = place;
    const NodeId inner = varies_(id) ? withoutFactors(id, place) : id;
    if (graph_[inner].op == Op::Abs && !place.isNegated) return add(operand(inner, 0), Role::Magnitude, guarded(place));
    if (!varies_(inner) || !isLargest(inner, place)) return add(id, Role::Contender, outside);
    place = guarded(place);
    if (graph::isLoop(graph_[inner].op)) {
      const NodeId element = enter(inner, place);
      return addContenders(element, place);
    }
    addContenders(operand(inner, 0), place);
    addContenders(operand(inner, 1), place);
  }

  // The terms then have no value, and the general search takes over.
  Place guarded(Place place) {
    const NodeId isPositive = builder_.make(Op::GreaterEqual, {place.weight, builder_.constant(0)});
    place.weight = builder_.make(Op::Select, {isPositive, place.weight, builder_.constant(graph::fault)});
    return place;
  }

  void add(NodeId id, Role role, const Place& place) {
    NodeId weight = role == Role::Square ? builder_.make(Op::Sqrt, {place.weight}) : place.weight;
    if (place.isNegated) weight = builder_.make(Op::Negate, {weight});
    NodeId value = builder_.make(Op::Multiply, {weight, id});
    const bool isList = place.length != noNode;
    if (isList) value = builder_.loop(Op::Collect, place.length, place.binder, {value, place.filter});
    parts_.push_back({.value = value, .isList = isList, .role = role, .group = group_, .eachAlone = eachAlone_});
  }

  graph::Builder& builder_;
  const graph::Graph& graph_;
  const graph::NodeTest& varies_;
  std::vector<Part> parts_;
  std::size_t group_ = 0;
  bool eachAlone_ = false;
  int visits_ = 0;
};

}  // namespace

std::vector<Part> partsOf(graph::Builder& builder, NodeId objective, const graph::NodeTest& varies, bool isLarge) {
  const graph::Graph& graph = builder.graph();
  // Slopes say nothing of a value that moves in steps, and little of a sampled one.
  const auto isRough = [&](NodeId id) {
    return graph::isRounding(graph[id].op) ||
           (graph[id].op == Op::Call && graph.procedures[graph[id].index]->samplesBody());
  };
  if (std::ranges::any_of(graph::reachable(graph, std::array{objective}, varies, graph::Bodies::Skip), isRough))
    return {};
  std::vector<Part> parts = Shape(builder, varies).of(objective);
  std::size_t terms = 0;
  bool hasPlain = false, hasLargest = false;
  for (const Part& part : parts) {
    terms += part.isList ? fewestTerms : part.role == Role::Magnitude ? 2 : 1;
    hasPlain = hasPlain || part.role == Role::Plain;
    hasLargest = hasLargest || part.role == Role::Contender || part.role == Role::Magnitude;
  }
  if (terms < fewestTerms || (hasPlain && !(isLarge && hasLargest))) parts.clear();
  return parts;
}

}  // namespace camc::plan
