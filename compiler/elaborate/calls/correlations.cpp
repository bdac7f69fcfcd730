#include "compiler/elaborate/calls/correlations.h"

#include <algorithm>
#include <array>

#include "compiler/elaborate/calls/arguments.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/expressions/written_forms.h"
#include "compiler/elaborate/lookup/names.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/model/graph/substitution.h"
#include "runtime/sampling/correlation.h"

namespace camc::calls {

using namespace state;
using namespace typing;
using namespace expressions;

namespace {

using StatedCorrelation = RandomVariables::StatedCorrelation;

struct CorrelatedPair {
  std::uint32_t first = 0;  // the lower index
  std::uint32_t second = 0;
  NodeId ofVariables = noNode;
  NodeId ofDeviates = noNode;
  Span site;

  bool joinsTheSame(const CorrelatedPair& other) const { return first == other.first && second == other.second; }
};

// The call and the value, if the statement is written as a correlation.
std::optional<std::pair<const Expr*, const Expr*>> sidesOfCorrelation(const Statement& statement) {
  if (statement.kind != StatementKind::Require) return std::nullopt;
  const Expr& equation = withoutBrackets(*statement.value);
  if (!isOneEquation(equation)) return std::nullopt;
  for (const std::size_t side : {0, 1}) {
    const Expr& call = withoutBrackets(equation.operands[side]);
    if (call.kind == ExprKind::Call && call.name.text == "correlation")
      return std::pair(&call, &equation.operands[1 - side]);
  }
  return std::nullopt;
}

// The Random node that a value only names, if there is one.
std::optional<NodeId> randomNodeOf(const graph::Graph& graph, NodeId id) {
  while (graph[id].op == Op::Named || graph[id].op == Op::Ensure) id = graph.operands(id).back();
  return graph[id].op == Op::Random ? std::optional(id) : std::nullopt;
}

Value expectRandom(Context& context, const Expr& argument, const Scope* scope) {
  Value value = expectPresent(context, evaluate(context, argument, scope), scope, argument.span);
  value = expectNumber(context, value, argument.span, "an argument of `correlation`");
  if (!value.usable()) return value;
  // A kind that is only being tried has no variables for its inputs.
  if (context.inTrial()) return {};
  for (NodeId& node : value.nodes) {
    const std::optional<NodeId> random = randomNodeOf(context.model.graph, node);
    if (!random || value.form == Form::Long) {
      return context.fail(
          error("bad-correlation", argument.span,
                fmt::format("`{}` is not a random variable", context.quote(argument.span)))
              .hint("`correlation` takes two names that are declared with `~`, and no formula of them"));
    }
    node = *random;
    if (context.builder[context.randoms[context.builder[node].index].draw].has(graph::OnRandom)) {
      return context.fail(error("bad-correlation", argument.span,
                                fmt::format("the distribution of `{}` reads another random variable, so it cannot be "
                                            "given a correlation too",
                                            context.quote(argument.span)))
                              .hint("put `nominal(…)` around the random values in its distribution"));
    }
  }
  return value;
}

Value variablesOfCorrelation(Context& context, const Expr& call, const Scope* scope) {
  const std::optional<std::vector<const Expr*>> matched = matchArguments(context, call, {{"a"}, {"b"}});
  if (!matched) return {};
  std::vector both{expectRandom(context, *matched->front(), scope), expectRandom(context, *matched->back(), scope)};
  return firstUnusable(both).value_or(Value::tuple(both));
}

kernels::KernelResults natafKernel(kernels::KernelArguments arguments) {
  const double wanted = arguments[2].front();
  const sampling::DeviateCorrelation found = sampling::correlationOfDeviates(arguments[0], arguments[1], wanted);
  if (!std::isnan(found.value)) return {{{found.value}}};
  return {.fault =
              fmt::format("the correlation cannot be {:g}: with these two distributions it lies from {:.4g} to {:.4g}",
                          wanted, found.least, found.most)};
}

// It is a part of the graph, since the distributions and the correlation may be solved for or varied.
NodeId correlationOfDeviates(Context& context, NodeId first, NodeId second, NodeId pearson) {
  graph::Builder& builder = context.builder;
  const auto deviates = std::make_shared<std::vector<double>>(sampling::natafDeviates());
  const auto valuesOf = [&](NodeId variable) {
    const graph::Binder binder = builder.newBinder();
    const NodeId deviate = builder.make(Op::At, {builder.data(deviates), builder.bound(binder)});
    const NodeId value =
        graph::bindTo(builder, context.randoms[builder[variable].index].draw, context.randoms.deviate(), deviate);
    return builder.loop(Op::Collect, builder.constant(static_cast<double>(deviates->size())), binder,
                        {value, builder.constant(1)});
  };
  const NodeId call =
      builder.call({.kernel = natafKernel, .listArguments = {true, true, false}, .listResults = {false}},
                   {valuesOf(first), valuesOf(second), pearson});
  return builder.make(Op::Pick, {call});
}

Value valuesOfCorrelation(Context& context, const StatedCorrelation& stated) {
  const auto [call, given] = *sidesOfCorrelation(*stated.statement);
  const Value variables = context.force(*stated.variables);
  Value pearson = expectPresent(context, evaluate(context, *given, stated.scope), stated.scope, given->span);
  pearson = expectPlain(context, pearson, given->span, "a correlation");
  if (std::optional<Value> unusable = firstUnusable(std::array{variables, pearson})) return *unusable;
  if (pearson.form == Form::Long ||
      std::ranges::any_of(pearson.nodes, [&](NodeId id) { return context.builder[id].has(graph::OnRandom); })) {
    return context.fail(error("bad-correlation", given->span, "a correlation must be one number that does not scatter")
                            .hint("put `nominal(…)` around it"));
  }
  std::vector<Value> pairs;
  const Value all = elementwise(context, {variables.items->front(), variables.items->back(), pearson},
                                stated.statement->span, pearson, [&](std::span<const NodeId> row) {
                                  const NodeId ofDeviates = correlationOfDeviates(context, row[0], row[1], row[2]);
                                  pairs.push_back(Value::tuple({Value::number(row[0]), Value::number(row[1]),
                                                                Value::number(row[2]), Value::number(ofDeviates)}));
                                  return ofDeviates;
                                });
  return all.usable() ? Value::tuple(std::move(pairs)) : all;
}

std::vector<CorrelatedPair> pairsOf(Context& context, const StatedCorrelation& stated) {
  const Value values = context.force(*stated.values);
  if (!values.usable()) return {};
  std::vector<CorrelatedPair> pairs;
  pairs.reserve(values.items->size());
  for (const Value& pair : *values.items) {
    const std::vector<Value>& parts = *pair.items;
    const auto [first, second] =
        std::minmax({context.builder[parts[0].node()].index, context.builder[parts[1].node()].index});
    pairs.push_back({first, second, parts[2].node(), parts[3].node(), stated.values->situation.site});
  }
  return pairs;
}

bool mentionsCorrelation(const Statement& statement) {
  return sidesOfCorrelation(statement) || std::ranges::any_of(statement.body, mentionsCorrelation);
}

// An instance lists its correlations as it is expanded.
void expandAll(Context& context, Instance* instance) {
  if (instance == nullptr || !expand(context, *instance)) return;
  for (const auto& [name, field] : instance->fields) expandAll(context, field->instance);
  for (const Member* part : instance->parts) expandAll(context, part->instance);
}

// False if it is wrong or repeats an earlier one. A copy of an instance may well state the same again.
bool isNewPair(Context& context, const CorrelatedPair& pair, std::span<const CorrelatedPair> earlier) {
  const std::string& first = context.randoms[pair.first].path;
  if (pair.first == pair.second) {
    context.fail(error("bad-correlation", pair.site, fmt::format("both arguments of `correlation` are `{}`", first))
                     .hint("name two different random variables"));
    return false;
  }
  const auto same =
      std::ranges::find_if(earlier, [&](const CorrelatedPair& other) { return pair.joinsTheSame(other); });
  if (same == earlier.end()) return true;
  const graph::Graph& graph = context.model.graph;
  const std::optional<double> value = context.builder.known(pair.ofVariables);
  if (value ? value != context.builder.known(same->ofVariables)
            : graph.skipIdentities(pair.ofVariables) != graph.skipIdentities(same->ofVariables)) {
    context.fail(
        error("bad-correlation", pair.site,
              fmt::format("the correlation of `{}` and `{}` is stated twice", first, context.randoms[pair.second].path))
            .label(same->site, "also here")
            .hint("keep one of them"));
  }
  return false;
}

// Nothing if that takes solving, or after an error.
std::optional<sampling::Correlation> knownCorrelation(Context& context, const CorrelatedPair& pair) {
  graph::Builder& builder = context.builder;
  const NodeId call = builder.graph().operand(pair.ofDeviates, 0);
  const std::optional<double> pearson = builder.known(pair.ofVariables);
  const auto first = builder.knownList(builder.graph().operand(call, 0));
  const auto second = builder.knownList(builder.graph().operand(call, 1));
  if (!pearson || !first || !second) return std::nullopt;
  const kernels::KernelResults found = natafKernel(std::array{*first, *second, std::span(&*pearson, 1)});
  if (found.fault.empty()) return sampling::Correlation{pair.first, pair.second, *pearson, found.values[0][0]};
  context.fail(error("impossible-correlation", pair.site, found.fault).hint("give a value in that range"));
  return std::nullopt;
}

// Takes the two variables and the correlation of their deviates, for each pair. Gives whether they can all hold.
kernels::KernelResults consistencyKernel(kernels::KernelArguments arguments) {
  std::vector<sampling::Correlation> pairs;
  for (; !arguments.empty(); arguments = arguments.subspan(3)) {
    pairs.push_back({static_cast<std::size_t>(arguments[0][0]), static_cast<std::size_t>(arguments[1][0]),
                     arguments[2][0], arguments[2][0]});
  }
  return {{{sampling::findContradiction(pairs).empty() ? 1.0 : 0.0}}};
}

// An estimate sees only the variables that it draws, so what is known only after solving is judged as a `where` is.
void guardConsistency(Context& context, std::span<const CorrelatedPair> pairs) {
  graph::Builder& builder = context.builder;
  context.at(pairs.back().site);
  std::vector<NodeId> arguments;
  std::set<std::string> names;
  for (const CorrelatedPair& pair : pairs) {
    arguments.insert(arguments.end(), {builder.constant(static_cast<double>(pair.first)),
                                       builder.constant(static_cast<double>(pair.second)), pair.ofDeviates});
    names.insert({context.randoms[pair.first].path, context.randoms[pair.second].path});
  }
  const NodeId call = builder.call(
      {.kernel = consistencyKernel, .listArguments = std::vector<bool>(arguments.size()), .listResults = {false}},
      arguments);
  const std::string message =
      fmt::format("the correlations of {} cannot hold together", model::listNames({names.begin(), names.end()}));
  context.model.guards.push_back(
      {builder.make(Op::Pick, {call}), context.addRequirement({.message = message, .site = pairs.back().site})});
}

}  // namespace

bool listCorrelation(Context& context, const Statement& statement, const Scope* scope) {
  const auto sides = sidesOfCorrelation(statement);
  if (!sides || lookup::findOwnFunction("correlation", scope).declaration != nullptr) return false;
  std::deque<StatedCorrelation>& all = context.randoms.correlations;
  const auto isThis = [&](const StatedCorrelation& other) {
    return other.statement == &statement && other.scope == scope;
  };
  if (std::ranges::any_of(all, isThis)) return true;
  StatedCorrelation& stated = all.emplace_back(StatedCorrelation{&statement, scope});
  const Situation situation{.site = context.inLibrary(statement.span) ? scope->instance->site : statement.span};
  stated.variables = context.cells.add("", statement.span, situation, [&context, call = sides->first, scope] {
    return variablesOfCorrelation(context, *call, scope);
  });
  stated.values = context.cells.add("correlation", statement.span, situation.recordingIn(&stated.references),
                                    [&context, &stated] { return valuesOfCorrelation(context, stated); });
  return true;
}

void listCorrelations(Context& context) {
  const auto mentions = [](const Module* file) {
    return std::ranges::any_of(file->file->statements, mentionsCorrelation);
  };
  if (std::ranges::none_of(context.symbols.files(), mentions)) return;
  for (Module* file : context.symbols.files()) {
    for (const Statement& statement : file->file->statements) {
      listCorrelation(context, statement, file->scope);
      if (statement.kind != StatementKind::Instance) continue;
      const lookup::Found found = lookup::findName(context, statement.name().text, file->scope);
      if (found.member != nullptr) expandAll(context, found.member->instance);
    }
  }
}

void addCorrelations(Context& context, std::span<const std::uint32_t> variables, graph::Procedure& estimate,
                     std::vector<NodeId>& arguments) {
  const auto placeOf = [&](std::uint32_t index) {
    return static_cast<std::size_t>(std::ranges::find(variables, index) - variables.begin());
  };
  const auto isDrawn = [&](const Value& argument) {
    return std::ranges::any_of(argument.nodes,
                               [&](NodeId id) { return placeOf(context.builder[id].index) < variables.size(); });
  };
  // By position, since evaluating one may list another.
  for (std::size_t i = 0; i < context.randoms.correlations.size(); ++i) {
    const StatedCorrelation& stated = context.randoms.correlations[i];
    // A variable whose distribution is made from this very estimate is not drawn in it, and closes no circle.
    const Value both = context.speculate([&] { return context.force(*stated.variables); });
    if (!both.usable() || !std::ranges::all_of(*both.items, isDrawn)) continue;
    for (const CorrelatedPair& pair : pairsOf(context, stated)) {
      const std::pair places = std::minmax({placeOf(pair.first), placeOf(pair.second)});
      if (places.second == variables.size() || std::ranges::count(estimate.correlated, places) > 0) continue;
      estimate.correlated.push_back(places);
      arguments.insert(arguments.end(), {pair.ofVariables, pair.ofDeviates});
    }
    if (std::vector<Reference>* used = context.situation().references)
      used->insert(used->end(), stated.references.begin(), stated.references.end());
  }
}

void checkCorrelations(Context& context) {
  std::vector<CorrelatedPair> pairs;
  for (std::size_t i = 0; i < context.randoms.correlations.size(); ++i) {
    for (const CorrelatedPair& pair : pairsOf(context, context.randoms.correlations[i])) {
      if (isNewPair(context, pair, pairs)) pairs.push_back(pair);
    }
  }
  std::vector<sampling::Correlation> known;
  std::vector<Span> sites;
  std::set<std::size_t> undecided;
  for (const CorrelatedPair& pair : pairs) {
    if (const std::optional<sampling::Correlation> correlation = knownCorrelation(context, pair)) {
      known.push_back(*correlation);
      sites.push_back(pair.site);
    } else {
      undecided.insert(pair.second);
    }
  }
  if (!undecided.empty() && pairs.size() > 1) guardConsistency(context, pairs);
  // Without one variable of each undecided pair, what is left is known in full.
  for (sampling::Correlation& pair : known) {
    if (undecided.contains(pair.first) || undecided.contains(pair.second)) pair.ofDeviates = 0;
  }
  const std::vector<std::size_t> variables = sampling::findContradiction(known);
  if (variables.empty()) return;
  std::vector<std::string> names(context.randoms.count());
  for (std::uint32_t index = 0; index < names.size(); ++index) names[index] = context.randoms[index].path;
  Diagnostic impossible = error("impossible-correlation", {}, sampling::describeContradiction(known, variables, names));
  for (std::size_t i = known.size(); i-- > 0;) {
    if (std::ranges::count(variables, known[i].first) == 0 || std::ranges::count(variables, known[i].second) == 0)
      continue;
    if (!impossible.span.known()) impossible.span = sites[i];
    if (sites[i] != impossible.span) impossible.label(sites[i], "with this");
  }
  context.fail(impossible.hint(
      "two variables that both go closely with a third also go with each other: state that too, or weaken these"));
}

Value callCorrelation(Context& context, const Expr& call, const Scope*) {
  return context.fail(error("misplaced-correlation", call.span,
                            "`correlation` sets how two random variables go together, and has no value")
                          .hint("write it in a statement of its own: `require correlation(a, b) == 0.3`"));
}

}  // namespace camc::calls
