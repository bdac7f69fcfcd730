#include "compiler/solve/enclosure/encloser.h"

#include <algorithm>

namespace camc::enclosure {
namespace {

using graph::Family;
using graph::Op;

// The cost of a step, in additions of compiled code: for its value and its centre, and for each slope.
constexpr double stepWork = 25;
constexpr double libraryStepWork = 100;
constexpr double slopeWork = 15;

bool isRangeSearch(const graph::Graph& graph, NodeId call) {
  return graph.procedures[graph[call].index]->searchesRange();
}

}  // namespace

bool canEnclose(const graph::Graph& graph, std::span<const NodeId> steps) {
  return std::ranges::all_of(steps, [&](NodeId id) {
    if (graph[id].op == Op::Call && !isRangeSearch(graph, id)) return false;
    return graph[id].body == graph::noBody || canEnclose(graph, graph.body(id).steps);
  });
}

Encloser::Encloser(const graph::Graph& graph) : graph_(graph), registers_(noValue + 1) {
  registers_[one].setNumber(1);
  registers_[noValue].setNumber(graph::fault);
}

Encloser::Encloser(const graph::Graph& graph, std::span<const NodeId> inputs, std::span<const NodeId> outputs,
                   const graph::NodeTest& varies)
    : Encloser(graph) {
  std::vector<Register> places;
  places.reserve(inputs.size());
  for (NodeId input : inputs) places.push_back(places_[input] = newRegister());
  auto isStep = [&](NodeId id) {
    const Family family = graph::familyOf(graph[id].op);
    return family != Family::Constant && family != Family::Variable && !places_.contains(id) && varies(id);
  };
  main_ = prepare(graph::reachable(graph, outputs, isStep, graph::Bodies::Skip), outputs);
  main_->inputs = std::move(places);
}

Encloser::Encloser(const graph::Graph& graph, NodeId call, std::size_t inputCount) : Encloser(graph) {
  const graph::Procedure& procedure = *graph.procedures[graph[call].index];
  const graph::Body& body = graph.body(call);
  std::vector<NodeId> outputs;
  for (std::size_t i = 0; i < body.outputs.size(); ++i) {
    if (procedure.enclosesOutput(i)) outputs.push_back(body.outputs[i]);
  }
  main_ = prepareBody(stepsFor(body, outputs), outputs, inputCount);
  for (std::size_t i = 0; i < body.outputs.size(); ++i) {
    if (!procedure.enclosesOutput(i))
      main_->outputs.insert(main_->outputs.begin() + static_cast<std::ptrdiff_t>(i), noValue);
  }
  while (slopedInputs_ > 0 && !procedure.enclosesSlope(slopedInputs_ - 1)) --slopedInputs_;
}

// The steps of a body that these of its outputs need.
std::vector<NodeId> Encloser::stepsFor(const graph::Body& body, std::span<const NodeId> outputs) const {
  if (outputs.size() == body.outputs.size()) return body.steps;
  std::vector<bool> needed(body.steps.size());
  const auto need = [&](std::span<const NodeId> nodes) {
    for (NodeId id : nodes) {
      const auto place = std::ranges::lower_bound(body.steps, id);
      if (place != body.steps.end() && *place == id)
        needed[static_cast<std::size_t>(place - body.steps.begin())] = true;
    }
  };
  need(outputs);
  std::vector<NodeId> steps;
  for (std::size_t i = needed.size(); i-- > 0;) {
    if (!needed[i]) continue;
    steps.push_back(body.steps[i]);
    need(graph_.operands(body.steps[i]));
  }
  std::ranges::reverse(steps);
  return steps;
}

Encloser::Register Encloser::newRegister() {
  registers_.emplace_back();
  return static_cast<Register>(registers_.size() - 1);
}

// A node that no step has given a register comes from outside.
Encloser::Register Encloser::registerOf(NodeId id) {
  auto [place, added] = places_.try_emplace(id);
  if (!added) return place->second;
  place->second = newRegister();
  if (graph_[id].op == Op::Constant) {
    registers_.back().setNumber(graph_[id].value);
  } else {
    outside_.push_back(id);
  }
  return place->second;
}

Encloser::Routine* Encloser::prepare(std::span<const NodeId> steps, std::span<const NodeId> outputs) {
  Routine& routine = routines_.emplace_back();
  for (NodeId id : steps) {
    const graph::Node& node = graph_[id];
    if (node.op == Op::Bound) continue;
    Step step{id, &graph::definitionOf(node.op)};
    for (NodeId argument : graph_.arguments(id)) step.arguments.push_back(registerOf(argument));
    std::copy_n(step.arguments.begin(), std::min(step.arguments.size(), step.operands.size()), step.operands.begin());
    if (graph::isLoop(node.op)) step.body = prepareBody(id, 1);
    if (node.op == Op::Call && isRangeSearch(graph_, id)) step.body = prepareBody(id, step.arguments.size() / 2);
    step.result = places_[id] = newRegister();
    routine.steps.push_back(std::move(step));
  }
  for (NodeId output : outputs) routine.outputs.push_back(registerOf(output));
  groupLookUps(routine, outputs);
  return &routine;
}

// Two bodies may share nodes, and one may run inside the other, so each has registers of its own.
Encloser::Routine* Encloser::prepareBody(NodeId owner, std::size_t inputCount) {
  return prepareBody(graph_.body(owner).steps, graph_.body(owner).outputs, inputCount);
}

Encloser::Routine* Encloser::prepareBody(std::span<const NodeId> steps, std::span<const NodeId> outputs,
                                         std::size_t inputCount) {
  std::vector<Register> inputs(inputCount);
  for (Register& input : inputs) input = newRegister();
  std::vector<std::pair<NodeId, Register>> hidden;
  for (NodeId id : steps) {
    if (auto outer = places_.find(id); outer != places_.end()) hidden.emplace_back(*outer);
    if (graph_[id].op == Op::Bound) places_[id] = inputs.at(graph_[id].detail);
  }
  Routine* routine = prepare(steps, outputs);
  routine->inputs = std::move(inputs);
  for (const auto& [id, place] : hidden) places_[id] = place;
  return routine;
}

void Encloser::read(const std::function<graph::Slot(NodeId)>& valueOf) {
  for (NodeId id : outside_) {
    const graph::Slot slot = valueOf(id);
    if (graph::givesNumber(graph_[id].op)) {
      registers_[places_.at(id)].setNumber(slot.number);
    } else if (graph_[id].op != Op::Call) {
      lists_[places_.at(id)] = {.numbers = slot.list->view(), .broken = std::isnan(slot.list->length)};
    }
  }
}

double Encloser::enclose(std::span<const Interval> box, std::span<Enclosure> outputs) {
  work_ = stepWork;
  inputsInUse_ = std::min(box.size(), slopedInputs_);
  for (std::size_t i = 0; i < inputsInUse_; ++i) rule_.seed(registers_[main_->inputs[i]], i, box[i]);
  for (std::size_t i = inputsInUse_; i < box.size(); ++i) registers_[main_->inputs[i]].setConstant(box[i]);
  run(*main_);
  for (std::size_t i = 0; i < outputs.size(); ++i) outputs[i].assign(registers_[main_->outputs[i]]);
  return work_;
}

Directions Encloser::activeDirections() const {
  return (Directions{1} << std::min(inputsInUse_, intervals::mostDirections)) - 1;
}

void Encloser::giveUp(Enclosure& result) const {
  result.setConstant(Interval::entire(), true);
  result.jumpAlong(activeDirections());
}

void Encloser::run(const Routine& routine) {
  for (const Step& step : routine.steps) perform(step);
}

void Encloser::perform(const Step& step) {
  compute(step);
  const bool callsLibrary = step.row->code.vector.symbol != nullptr;
  work_ += (callsLibrary ? libraryStepWork : stepWork) + slopeWork * std::popcount(registers_[step.result].directions);
}

void Encloser::compute(const Step& step) {
  Enclosure& result = registers_[step.result];
  const Enclosure& a = registers_[step.operands[0]];
  const Enclosure& b = registers_[step.operands[1]];
  switch (step.row->family) {
    case Family::Constant:
    case Family::Variable:
    case Family::Bound: return;  // never a step: their registers are filled from outside
    case Family::Identity: return result.assign(a);
    case Family::Function: return rule_.function(*step.row, a, b, result);
    case Family::Comparison: return ChainRule::comparison(*step.row, a, b, result);
    case Family::And: return ChainRule::select(a, b, registers_[zero], result);
    case Family::Or: return ChainRule::select(a, registers_[one], b, result);
    case Family::Not: return ChainRule::select(a, registers_[zero], registers_[one], result);
    case Family::Defined: return ChainRule::defined(a, activeDirections(), result);
    case Family::Select: return ChainRule::select(a, b, registers_[step.operands[2]], result);
    case Family::Ensure: return ChainRule::select(a, b, registers_[noValue], result);
    case Family::Data: lists_[step.result] = {.numbers = *graph_.data[graph_[step.node].index]}; return;
    case Family::Array: {
      std::vector<Enclosure>& elements = lists_[step.result].elements;
      elements.resize(step.arguments.size());
      for (std::size_t i = 0; i < elements.size(); ++i) elements[i].assign(registers_[step.arguments[i]]);
      return;
    }
    case Family::Length: return length(step);
    case Family::At: return element(step);
    case Family::Locate: return step.body != nullptr ? lookUp(*step.body, 0, 1) : locate(step);
    case Family::Reduction: return reduce(step);
    case Family::Collect:
    case Family::Flatten: return gather(step);
    case Family::Call: return call(step);
    case Family::Pick: {
      // A Call's register holds its value. The error that a search over a range states is zero.
      const bool computed = graph_[step.node].index == graph::valueResult || !a.value.isBounded();
      return computed ? result.assign(a) : result.setConstant({}, a.mayFault);
    }
    case Family::PickList: lists_[step.result].known = false; return;
  }
}

intervals::BoxFunction asFunction(std::shared_ptr<Encloser> encloser) {
  return [encloser = std::move(encloser)](std::span<const Interval> box, std::span<Enclosure> outputs) {
    return encloser->enclose(box, outputs);
  };
}

intervals::BoxFunction encloseBody(const graph::Graph& graph, NodeId call, std::size_t inputCount,
                                   const graph::Slot* captures) {
  auto encloser = std::make_shared<Encloser>(graph, call, inputCount);
  const std::span<const NodeId> captured = graph.captures(call);
  encloser->read([&](NodeId id) { return captures[std::ranges::lower_bound(captured, id) - captured.begin()]; });
  return asFunction(std::move(encloser));
}

}  // namespace camc::enclosure
