#include "compiler/elaborate/calls/list_functions.h"

#include <array>
#include <bit>

#include "compiler/elaborate/calls/arguments.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/temperatures.h"

namespace camc::calls {

using namespace state;
using namespace typing;
using namespace expressions;

namespace {

using ShortForm = void (*)(graph::Builder&, std::vector<NodeId>&);

// Batcher's merge exchange: Knuth, The Art of Computer Programming, volume 3, algorithm 5.2.2 M.
void sortByExchanges(graph::Builder& builder, std::vector<NodeId>& nodes) {
  const std::size_t top = std::bit_ceil(nodes.size()) / 2;
  for (std::size_t p = top; p > 0; p /= 2) {
    for (std::size_t q = top, r = 0, gap = p; gap > 0; gap = q - p, q /= 2, r = p) {
      for (std::size_t i = 0; i + gap < nodes.size(); ++i) {
        if ((i & p) != r) continue;
        const NodeId smaller = builder.make(Op::Min, {nodes[i], nodes[i + gap]});
        // With its operands turned round, `max` takes the other of two that tie, and so its derivative too.
        nodes[i + gap] = builder.make(Op::Max, {nodes[i + gap], nodes[i]});
        nodes[i] = smaller;
      }
    }
  }
}

void addUp(graph::Builder& builder, std::vector<NodeId>& nodes) {
  for (std::size_t i = 1; i < nodes.size(); ++i) nodes[i] = builder.make(Op::Add, {nodes[i - 1], nodes[i]});
}

// A constant list is worked out now, so that it can serve where only a constant can, as in a `vary`.
NodeId arrayByKernel(Context& context, const Value& list, kernels::Kernel kernel) {
  graph::Builder& builder = context.builder;
  const NodeId array = arrayOf(context, list);
  const bool foldable = !context.options.movesInputs() && !builder[array].has(graph::MayBeInfinite);
  if (const auto known = foldable ? builder.knownList(array) : std::nullopt) {
    kernels::KernelResults results = kernel(std::array{*known});
    if (results.fault.empty()) return builder.data(std::make_shared<std::vector<double>>(std::move(results.values[0])));
  }
  graph::Procedure procedure{.kernel = kernel};
  procedure.listArguments = procedure.listResults = {true};
  return builder.make(Op::PickList, {builder.call(std::move(procedure), {array})}, 0);
}

Value transformList(Context& context, const Expr& call, const Scope* scope, ShortForm shortForm, const char* kernel) {
  Value list = numberArguments(context, call, scope, {{"list"}}).values.front();
  if (!list.usable()) return list;
  if (shortForm == addUp && isPoint(context, list)) return refusePointsIn(context, list, call);
  context.at(call.span);
  Value result = list.blank(Form::Short);
  if (list.form == Form::Long) {
    const NodeId array = arrayByKernel(context, list, kernels::findKernel(kernel));
    result = longList(context, context.builder.make(Op::At, {array, context.loops.position()}), list.length, list);
  } else {
    result.nodes = list.nodes;
    shortForm(context.builder, result.nodes);
  }
  result.written = shownUnitOf(context, list);
  return result;
}

}  // namespace

Value callSort(Context& context, const Expr& call, const Scope* scope) {
  return transformList(context, call, scope, sortByExchanges, "_sort");
}

Value callCumulativeSum(Context& context, const Expr& call, const Scope* scope) {
  return transformList(context, call, scope, addUp, "_cumulative_sum");
}

}  // namespace camc::calls
