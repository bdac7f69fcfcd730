#include "compiler/elaborate/calls/probability.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "compiler/elaborate/calls/arguments.h"
#include "compiler/elaborate/calls/correlations.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/types.h"
#include "compiler/model/graph/conditions.h"
#include "compiler/model/graph/limit_states.h"
#include "compiler/model/graph/substitution.h"
#include "compiler/model/graph/traversal.h"

namespace camc::calls {

using namespace state;
using namespace typing;
using namespace expressions;

namespace {

constexpr double mostSamples = 1e12;

// The random variables that `root` depends on. They are sorted by path, so that reordering a design's statements does
// not change its samples.
std::vector<std::uint32_t> variablesOf(Context& context, NodeId root) {
  const graph::Graph& graph = context.model.graph;
  std::vector<std::uint32_t> found;
  for (std::vector<NodeId> roots{root}; !roots.empty();) {
    auto random = [&](NodeId id) { return graph[id].has(graph::OnRandom); };
    for (NodeId id : graph::reachable(graph, std::exchange(roots, {}), random, graph::Bodies::Enter)) {
      if (graph[id].op != Op::Random || std::ranges::count(found, graph[id].index) > 0) continue;
      found.push_back(graph[id].index);
      roots.push_back(context.randoms[graph[id].index].draw);
    }
  }
  std::ranges::sort(found, {}, [&](std::uint32_t index) {
    return std::pair<std::string_view, std::uint32_t>(context.randoms[index].path, index);
  });
  return found;
}

NodeId sample(Context& context, graph::Procedure procedure, NodeId output, std::vector<NodeId> arguments) {
  graph::Builder& builder = context.builder;
  const graph::Graph& graph = context.model.graph;
  std::vector<std::uint32_t> variables = variablesOf(context, output);
  for (std::uint32_t index : variables) procedure.names.push_back(context.randoms[index].path);
  addCorrelations(context, variables, procedure, arguments);
  graph::Binder binder = builder.newBinder();
  graph::Substitution drawn(
      graph, builder, [&](NodeId id) { return graph[id].has(graph::OnRandom); },
      [&](NodeId original, NodeId copy) {
        if (graph[original].op != Op::Random) return copy;
        std::uint32_t index = graph[original].index;
        NodeId deviate =
            builder.bound(binder, static_cast<std::uint32_t>(std::ranges::find(variables, index) - variables.begin()));
        return drawn(graph::bindTo(builder, context.randoms[index].draw, context.randoms.deviate(), deviate));
      });
  NodeId body = drawn(output);
  return builder.make(Op::Pick, {builder.call(std::move(procedure), std::move(arguments), binder, {body})},
                      graph::valueResult);
}

bool chooseMethod(Context& context, graph::Procedure& procedure, const Expr* method, const Expr* samples,
                  const Scope* scope) {
  if (method != nullptr) {
    TypeSpec options{.sort = Sort::Text, .options = {"auto", "monte_carlo", "form"}};
    Value chosen = conform(context, evaluate(context, *method, scope), options, {"method", method->span});
    if (!chosen.usable()) return false;
    if (chosen.text != "auto")
      procedure.method = chosen.text == "form" ? sampling::Method::Form : sampling::Method::MonteCarlo;
  }
  if (samples == nullptr) return true;
  Value given = expectPlain(context, evaluate(context, *samples, scope), samples->span, "`samples`");
  std::optional<double> count = expectConstant(context, given, samples->span, "`samples`");
  if (!count) return false;
  if (procedure.method == sampling::Method::Form || *count < 1 || *count > mostSamples ||
      *count != std::floor(*count)) {
    context.fail(error("wrong-arguments", samples->span,
                       "`samples` must be a whole number from 1 to 1e12, and goes with `method = \"monte_carlo\"`"));
    return false;
  }
  if (method == nullptr) procedure.method = sampling::Method::MonteCarlo;
  procedure.samples = static_cast<std::uint64_t>(*count);
  return true;
}

void warnOfSeveralLimits(Context& context, const Value& subject, Span span) {
  const graph::Graph& graph = context.model.graph;
  for (NodeId node : subject.nodes) {
    NodeId fork = graph::findSeveralLimits(graph, node);
    if (fork == noNode) continue;
    Op op = graph[fork].op;
    const char* word = op == Op::Select ? "if" : op == Op::And ? "and" : op == Op::Or ? "or" : graph::spelling(op);
    Diagnostic several = warning(
        "several-limits", span,
        fmt::format("`method = \"form\"` answers for one limit only, and with its `{}` this may have several", word));
    const graph::Origin& origin = graph[fork].origin;
    if (origin.site != span) several.label(origin.site, fmt::format("the `{}` is in this", word));
    context.fail(several.hint("leave out `method`: the default samples every way to fail"));
    return;
  }
}

}  // namespace

Value callRandom(Context& context, const Expr& call, const Scope* scope) {
  if (context.situation().randomVariable.empty()) {
    return context.fail(error("misplaced-distribution", context.situation().site, "a distribution is not a value")
                            .hint("declare a random variable with `~` instead of `=`, as in `load ~ normal(100 N, sd = "
                                  "10 N)`, and use it by name"));
  }
  std::array parts{evaluate(context, call.operands[0], scope), evaluate(context, call.operands[1], scope)};
  if (std::optional<Value> unusable = firstUnusable(parts)) return *unusable;
  if (!context.builder[parts[0].node()].closed()) {
    return context.fail(error("misplaced-distribution", context.situation().site,
                              "a list of random variables may have at most 32 elements")
                            .hint("declare several shorter lists"));
  }
  std::uint32_t index = context.randoms.add({std::string(context.situation().randomVariable), parts[1].node()});
  context.at(call.span);

  // The mean is not used while sampling, so a random variable that only the mean depends on need not be drawn.
  NodeId mean = context.builder.make(Op::Hold, {parts[0].node()}, graph::OnRandom);
  Value variable = Value::number(context.builder.make(Op::Random, {mean}, index), parts[1].dimension);
  variable.turning = parts[0].turning;
  return variable;
}

Value callNominal(Context& context, const Expr& call, const Scope* scope) {
  std::optional<std::vector<const Expr*>> matched = matchArguments(context, call, {{"value"}});
  if (!matched) return {};
  Value value = evaluate(context, *matched->front(), scope);
  if (!value.inGraph()) return expectNumber(context, value, call.span, "the argument of `nominal`");
  return elementwise(context, {value}, call.span, value, [&](std::span<const NodeId> row) {
    return context.builder.make(Op::Hold, {row[0]}, graph::OnRandom | graph::OnState);
  });
}

Value callSampled(Context& context, const Expr& call, const Scope* scope, graph::ProcedureKind kind) {
  graph::Builder& builder = context.builder;
  bool percentile = kind == graph::ProcedureKind::Percentile;
  std::vector<Parameter> parameters{{percentile ? "value" : "condition"}, {"method", true}, {"samples", true}};
  if (percentile) parameters.insert(parameters.begin() + 1, {"fraction"});
  std::optional<std::vector<const Expr*>> matched = matchArguments(context, call, parameters);
  graph::Procedure procedure{kind};
  if (!matched || !chooseMethod(context, procedure, matched->end()[-2], matched->back(), scope)) return {};

  const Expr& subject = *matched->front();
  std::string what = fmt::format("the argument of `{}`", call.name.text);
  std::vector operands{
      (percentile ? expectNumber : expectBool)(context, evaluate(context, subject, scope), subject.span, what)};
  if (percentile)
    operands.push_back(
        expectPlain(context, evaluate(context, *(*matched)[1], scope), (*matched)[1]->span, "the fraction"));
  auto isRandom = [&](NodeId node) { return builder[node].has(graph::OnRandom); };
  if (operands[0].usable() && !std::ranges::any_of(operands[0].nodes, isRandom) && !context.inTrial()) {
    context.fail(warning("nothing-random", subject.span,
                         fmt::format("nothing in `{}` scatters, so this `{}` is just its ordinary value",
                                     context.quote(subject.span), call.name.text))
                     .hint("give an input scatter with `~`; an unknown is fixed while samples are drawn, "
                           "but `root(a == b for x in low .. high)` is solved in each"));
  }
  if (operands[0].usable() && procedure.method == sampling::Method::Form && !context.inTrial())
    warnOfSeveralLimits(context, operands[0], subject.span);
  // Only the default method searches for the ways to fail.
  auto marginOf = [&](NodeId condition) {
    return procedure.method == sampling::Method::Automatic ? graph::marginOfEveryBranch(builder, condition)
                                                           : graph::signedMargin(builder, condition);
  };
  Value like = Value::number(noNode, percentile ? operands[0].dimension : plainNumber);
  if (percentile) like.turning = operands[0].turning;
  return elementwise(context, operands, call.span, like, [&](std::span<const NodeId> row) {
    if (!isRandom(row[0]))
      return percentile ? row[0] : builder.make(Op::Select, {row[0], builder.constant(1), builder.constant(0)});
    if (!percentile) return sample(context, procedure, marginOf(row[0]), {});
    NodeId inside = builder.make(Op::And, {builder.make(Op::Greater, {row[1], builder.constant(0)}),
                                           builder.make(Op::Less, {row[1], builder.constant(1)})});
    return sample(context, procedure, row[0],
                  {context.ensure(inside, row[1], "a percentile's fraction must lie between 0 and 1, as in `5 %`")});
  });
}

}  // namespace camc::calls
