#include "compiler/solve/plan/rate_slopes.h"

#include <algorithm>

#include "compiler/model/graph/substitution.h"
#include "compiler/solve/plan/derivative.h"

namespace camc::plan {
namespace {

using graph::NodeId;

// A graph of its own, in which the captures are constants.
class RateSlopes {
 public:
  RateSlopes(const graph::Graph& from, NodeId call, const graph::Slot* captures) {
    graph_.procedures = from.procedures;
    graph_.data = from.data;
    graph_.binderCount = from.binderCount;
    graph::Builder builder(graph_, graph::Style::Simplified);
    graph::Substitution copy(from, builder, [](NodeId) { return true; });
    for (NodeId capture : from.captures(call)) {
      const graph::Slot slot = *captures++;
      if (from[capture].op == graph::Op::Constant || from[capture].op == graph::Op::Data) continue;
      copy.replace(capture, graph::givesNumber(from[capture].op) ? builder.constant(slot.number)
                                                                 : builder.data(numbersOf(*slot.list)));
    }
    const std::size_t states = from.procedures[from[call].index]->names.size();
    std::vector<NodeId> rates(states);
    for (std::size_t i = 0; i < states; ++i) rates[i] = copy(from.body(call).outputs[1 + i]);

    const graph::Binder binder = from.body(call).binder;
    const std::vector<NodeId> steps =
        graph::reachable(graph_, rates, [&](NodeId id) { return graph_.dependsOn(id, binder); }, graph::Bodies::Enter);
    std::vector<NodeId> slopes(states * (states + 1), builder.constant(0));
    for (std::uint32_t input = 0; input <= states; ++input) {
      const std::vector<NodeId> column = differentiate(builder, steps, rates, builder.bound(binder, input));
      for (std::size_t i = 0; i < states; ++i) {
        if (column[i] != graph::noNode) slopes[i * (states + 1) + input] = column[i];
      }
    }
    call_ = builder.call({}, {}, binder, std::move(slopes));
    for (NodeId capture : graph_.captures(call_)) evaluator_.value(capture);
  }

  void evaluate(const double* in, double* out) { evaluator_.runBodyOf(call_, in, out); }

 private:
  static graph::Numbers numbersOf(const graph::List& list) {
    return std::make_shared<std::vector<double>>(list.view().begin(), list.view().end());
  }

  graph::Graph graph_;
  graph::Evaluator evaluator_{graph_};
  NodeId call_ = graph::noNode;  // is never run: it only holds the slopes as a body
};

}  // namespace

graph::BodyFunction differentiateRates(const graph::Graph& graph, NodeId call, const graph::Slot* captures) {
  try {
    return [slopes = std::make_shared<RateSlopes>(graph, call, captures)](const double* in, double* out) {
      slopes->evaluate(in, out);
    };
  } catch (const graph::GraphTooLarge&) {
    return [](const double*, double*) {};  // differences will do
  }
}

}  // namespace camc::plan
