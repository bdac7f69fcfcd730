#include "compiler/solve/enclosure/contractor.h"

#include <algorithm>

#include "compiler/solve/enclosure/chain_rule.h"
#include "runtime/intervals/inverses.h"

namespace camc::enclosure {
namespace {

using graph::Family;

// In additions of compiled code: to pass over a step, and to take it one way through plain arithmetic or the library.
constexpr double passWork = 3;
constexpr double plainRuleWork = 20;
constexpr double libraryRuleWork = 80;

double workOf(const graph::OpDefinition& row) {
  return row.code.vector.symbol != nullptr ? libraryRuleWork : plainRuleWork;
}

Interval exactly(double x) { return std::isnan(x) ? Interval::empty() : Interval::point(x); }

bool mayBeTrue(Interval condition) { return !condition.isEmpty() && !condition.isZero(); }

Interval eitherOf(Interval condition, Interval a, Interval b) {
  return hull(mayBeTrue(condition) ? a : Interval::empty(), condition.contains(0) ? b : Interval::empty());
}

void invertComparison(graph::Relation relation, Interval truth, Interval& a, Interval& b) {
  if (!truth.isPoint()) return;
  const bool holds = !truth.isZero();
  if (relation.greater != holds) intervals::keepInOrder(a, b, tiedShare);
  if (relation.less != holds && !a.isEmpty() && !b.isEmpty()) intervals::keepInOrder(b, a, tiedShare);
}

}  // namespace

Contractor::Contractor(const graph::Graph& graph, std::span<const graph::NodeId> inputs,
                       std::span<const graph::NodeId> outputs, const graph::NodeTest& varies)
    : initial_{{Interval::point(0), true}, {Interval::point(1), true}, {Interval::empty()}, {Interval::entire()}} {
  std::unordered_map<graph::NodeId, Place> places;
  auto add = [&](graph::NodeId id, Register held) {
    initial_.push_back(held);
    return places[id] = static_cast<Place>(initial_.size() - 1);
  };
  auto placeOf = [&](graph::NodeId id) {
    if (auto found = places.find(id); found != places.end()) return found->second;
    if (graph[id].op == graph::Op::Constant) return add(id, {exactly(graph[id].value), true});
    if (varies(id)) return anyValue;
    return outside_.emplace_back(id, add(id, {.settled = true})).second;
  };
  inputs_.reserve(inputs.size());
  for (graph::NodeId input : inputs) inputs_.push_back(add(input, {Interval::entire()}));
  auto isStep = [&](graph::NodeId id) { return graph::isArithmetic(graph[id].op) && varies(id); };
  std::vector<graph::NodeId> roots(outputs.begin(), outputs.end());
  roots.insert(roots.end(), inputs.begin(), inputs.end());
  for (graph::NodeId id : graph::reachable(graph, roots, isStep, graph::Bodies::Skip)) {
    Step step{.row = &graph::definitionOf(graph[id].op)};
    std::ranges::transform(graph.arguments(id), step.operands.begin(), placeOf);
    if (step.row->family == Family::Identity) {
      places[id] = step.operands[0];
      continue;
    }
    const bool isInput = places.contains(id);
    step.result = isInput ? places[id] : add(id, {Interval::entire()});
    initial_[step.result].whole = isInput || graph::givesTruth(step.row->op);
    steps_.push_back(step);
  }
  outputs_.resize(outputs.size());
  std::ranges::transform(outputs, outputs_.begin(), placeOf);
}

void Contractor::read(const std::function<graph::Slot(graph::NodeId)>& valueOf) {
  for (const auto& [id, place] : outside_) initial_[place].value = exactly(valueOf(id).number);
}

void Contractor::start(std::span<const Interval> box) {
  registers_ = initial_;
  for (Register& held : registers_) held.changed = true;
  for (std::size_t i = 0; i < box.size(); ++i) registers_[inputs_[i]].value = box[i];
  work_ = static_cast<double>(registers_.size());
}

intervals::Image Contractor::imageOf(const Step& step) const {
  const Interval a = registers_[step.operands[0]].value;
  const Interval b = registers_[step.operands[1]].value;
  const graph::OpDefinition& row = *step.row;
  if (row.family == Family::Defined) return {{0, a.isEmpty() ? 0.0 : 1.0}};
  if (a.isEmpty()) return {a};
  // A demand on any of these says something new about its operands, as one on a function that may fault does.
  if (row.family == Family::And) return {eitherOf(a, b, {}), true};
  if (row.family == Family::Or) return {eitherOf(a, Interval::point(1), b), true};
  if (row.family == Family::Not) return {eitherOf(a, {}, Interval::point(1)), true};
  if (row.family == Family::Select) return {eitherOf(a, b, registers_[step.operands[2]].value), true};
  if (row.family == Family::Ensure) return {eitherOf(a, b, Interval::empty()), true};
  if (b.isEmpty()) return {b};
  if (row.family == Family::Comparison) return {truthOf(row.relation, a, b)};
  return row.op == graph::Op::Multiply && step.operands[0] == step.operands[1] ? intervals::Image{square(a)}
                                                                               : row.image(a, b);
}

void Contractor::forward() {
  for (const Step& step : steps_) {
    work_ += passWork;
    if (std::ranges::none_of(step.operands, [this](Place place) { return registers_[place].changed; })) continue;
    work_ += workOf(*step.row);
    auto operand = [&](std::size_t i) { return registers_[step.operands[i]].value.low; };
    const bool settled = std::ranges::all_of(
        step.operands, [this](Place place) { return registers_[place].settled && !registers_[place].value.isEmpty(); });
    const intervals::Image image =
        settled ? intervals::Image{exactly(graph::apply(step.row->op, operand(0), operand(1), operand(2)))}
                : imageOf(step);
    Register& result = registers_[step.result];
    const Interval value = result.within(image.values);
    result.changed |= value != result.value;
    result.value = value;
    result.settled = settled || (result.whole && value.isPoint());
    result.stale = !settled && (image.mayFault || value != image.values);
  }
  for (Register& held : registers_) held.changed = false;
}

bool Contractor::require(Place place, Interval bounds) {
  if (place == anyValue) return !bounds.isEmpty();  // which stands for many nodes
  Register& held = registers_[place];
  const Interval value = held.within(bounds);
  if (value != held.value) held.stale = held.changed = true;
  held.value = value;
  held.required = true;
  return !value.isEmpty();
}

bool Contractor::backward(std::span<Interval> box) {
  for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
    work_ += passWork;
    if (registers_[step->result].required && !invert(*step)) return false;
  }
  for (std::size_t i = 0; i < box.size(); ++i) {
    // A computed input that has no value, and needs none, may as well have any.
    const Interval value = registers_[inputs_[i]].value;
    box[i] = value.isEmpty() ? Interval::point(std::clamp(0.0, box[i].low, box[i].high)) : value;
  }
  return true;
}

bool Contractor::invert(const Step& step) {
  const auto [first, second, third] = step.operands;
  const Interval result = registers_[step.result].value;
  const graph::OpDefinition& row = *step.row;
  if (row.family == Family::Defined) return result.contains(0) || require(first, Interval::entire());
  if (row.family == Family::And) return invertChoice(first, second, zero, result);
  if (row.family == Family::Or) return invertChoice(first, one, second, result);
  if (row.family == Family::Not) return invertChoice(first, zero, one, result);
  if (row.family == Family::Select) return invertChoice(first, second, third, result);
  if (row.family == Family::Ensure) return invertChoice(first, second, noValue, result);

  Interval a = registers_[first].value;
  Interval b = registers_[second].value;
  if (a.isEmpty() || b.isEmpty()) return false;
  if (registers_[step.result].stale) {
    work_ += 2 * workOf(row);
    if (row.family == Family::Comparison) {
      invertComparison(row.relation, result, a, b);
    } else if (row.op == graph::Op::Multiply && first == second) {
      Interval two = Interval::point(2);
      intervals::invertPower(result, a, two);
    } else if (row.inverse != nullptr) {
      row.inverse(result, a, b);
    }
  }
  return require(first, a) && require(second, b);
}

bool Contractor::invertChoice(Place condition, Place a, Place b, Interval result) {
  Interval truth = Interval::empty();
  if (!intersect(registers_[a].value, result).isEmpty()) truth.include(1);
  if (!intersect(registers_[b].value, result).isEmpty()) truth.include(0);
  if (!require(condition, truth)) return false;
  truth = intersect(truth, registers_[condition].value);
  return !truth.isPoint() || require(truth.isZero() ? b : a, result);
}

}  // namespace camc::enclosure
