#include "compiler/elaborate/statements/unknowns.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compiler/elaborate/state/limits.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/temperatures.h"
#include "compiler/elaborate/typing/units.h"
#include "compiler/model/graph/traversal.h"

namespace camc::statements {

using namespace state;
using namespace typing;

namespace {

struct Hints {
  std::vector<Value> values;  // the ends of the range, then `near`
  std::vector<Span> spans;
};

Hints evaluateHints(Context& context, const syntax::Unknown& unknown, const Scope* scope) {
  Hints hints;
  for (const std::optional<Expr>* expr : {&unknown.low, &unknown.high, &unknown.near}) {
    if (!*expr) continue;
    Span span = (*expr)->span;
    const char* what = "an unknown's range or `near`";
    Value value = expectPresent(context, evaluate(context, **expr, scope), scope, span);
    hints.values.push_back(expectSingle(context, expectNumber(context, value, span, what), span, what));
    hints.spans.push_back(span);
  }
  return hints;
}

bool isOrdered(Context& context, const Variable& variable, const syntax::Unknown& written) {
  if (!written.low) return true;
  double low = context.builder.known(variable.lows[0]).value_or(-HUGE_VAL);
  double high = context.builder.known(variable.highs[0]).value_or(HUGE_VAL);
  double near = written.near ? context.builder.known(variable.near).value_or(low) : low;
  if (low >= high) {
    context.fail(error("bad-range", written.span, fmt::format("the range of `{}` is empty", variable.path))
                     .hint("write the lower end first, and a higher one after `..`"));
    return false;
  }
  if (near < low || near > high) {
    context.fail(
        error("bad-range", written.near->span, fmt::format("`near` lies outside the range of `{}`", variable.path))
            .hint("widen the range, or move `near` into it"));
    return false;
  }
  return true;
}

// Unknowns that share equations form a group. A group is decided if it has as many equations as unknowns, or has one
// and the design has an objective.
std::vector<std::string> decidedUnknowns(const Model& model) {
  const graph::Graph& graph = model.graph;
  std::vector<std::size_t> parent(model.variables.size());
  std::iota(parent.begin(), parent.end(), 0);
  auto groupOf = [&](std::size_t at) {
    while (parent[at] != at) at = parent[at] = parent[parent[at]];
    return at;
  };
  auto onUnknown = [&](NodeId id) { return graph[id].has(graph::OnUnknown); };
  std::vector<std::size_t> equations(parent.size()), unknowns(parent.size(), 1);
  for (const model::Equation& equation : model.equations) {
    std::optional<std::size_t> group;
    for (NodeId id :
         graph::reachable(graph, std::vector{equation.left, equation.right}, onUnknown, graph::Bodies::Skip)) {
      if (graph[id].op != Op::Unknown) continue;
      const std::size_t other = groupOf(graph[id].index);
      if (!group) group = other;
      if (other == *group) continue;
      parent[other] = *group;
      equations[*group] += equations[other];
      unknowns[*group] += unknowns[other];
    }
    if (group) ++equations[*group];
  }
  std::vector<std::string> decided;
  for (std::size_t i = 0; i < parent.size(); ++i) {
    const std::size_t group = groupOf(i);
    if (equations[group] >= (model.objective ? 1 : unknowns[group])) decided.push_back(model.variables[i].path);
  }
  return decided;
}

}  // namespace

void demandRoomForUnknown(const Context& context) {
  if (context.model.variables.size() < maxUnknowns) return;
  throw FatalError{error("too-many-unknowns", context.situation().site,
                         fmt::format("a design may have at most {} unknowns", maxUnknowns))
                       .hint("state what can be worked out directly as a definition")};
}

Value newUnknown(Context& context, const std::string& path, const Entry& entry, const Scope* scope,
                 const TypeSpec& type, const std::optional<syntax::Unit>& shownIn, std::uint32_t& index) {
  const Statement& statement = *entry.statement;
  const syntax::Unknown& written = *statement.unknown;
  graph::Builder& builder = context.builder;
  if (type.sort != Sort::Error && type.sort != Sort::Number) {
    return context.fail(
        error("wrong-type", written.span, fmt::format("`{}` is not a number, so it cannot be solved for", path))
            .hint("to choose among several, list them: `? in [a, b]`"));
  }
  Hints hints = evaluateHints(context, written, scope);
  Value like{.sort = Sort::Number, .anyDimension = true};
  if (!hints.values.empty())
    like = commonType(context, hints.values, hints.spans, "an unknown cannot be both {0} and {1}");
  if (!like.usable() || context.cells.abandoned()) return like;
  if (like.anyDimension && type.dimension) like.dimension = *type.dimension;
  if (like.anyDimension && !type.dimension && shownIn)
    like.dimension = resolveUnit(context, *shownIn, scope).value_or(ResolvedUnit()).dimension;
  for (std::size_t i = 0; i < hints.values.size() && like.anyDimension; ++i) {
    if (!expectDimension(context, hints.values[i], like.dimension, hints.spans[i], "an unknown's range or `near`")
             .usable())
      return {};
  }
  demandRoomForUnknown(context);

  context.at(statement.span);

  Variable variable{entry.probes ? model::VariableKind::Probe : model::VariableKind::Unknown, path,
                    context.situation().site};
  if (written.low) variable.lows = {hints.values[0].node()};
  if (written.high) variable.highs = {hints.values[1].node()};
  if (!written.low && isPoint(context, like)) variable.lows = {builder.constant(0)};  // absolute zero
  if (written.near) variable.near = hints.values.back().node();
  if (!isOrdered(context, variable, written)) return {};
  variable.bare = like.anyDimension && !type.dimension && !shownIn;
  index = static_cast<std::uint32_t>(context.model.variables.size());
  variable.node = builder.variable(entry.probes ? Op::Parameter : Op::Unknown, index);

  Value value = Value::number(variable.node, like.dimension);
  value.turning = like.turning;
  for (const Value& hint : hints.values) {
    if (value.written == none) value.written = hint.written;
  }
  // An end that is itself being solved for cannot bound the search, but must still hold.
  if (written.low &&
      (builder[variable.lows[0]].has(graph::OnUnknown) || builder[variable.highs[0]].has(graph::OnUnknown))) {
    NodeId within = builder.make(Op::And, {builder.make(Op::GreaterEqual, {variable.node, variable.lows[0]}),
                                           builder.make(Op::LessEqual, {variable.node, variable.highs[0]})});
    value.nodes = {context.ensure(within, variable.node, fmt::format("`{}` is outside its range", path))};
  }
  context.model.variables.push_back(std::move(variable));
  return value;
}

void dropEquation(Context& context, const Value& absent, std::vector<DefinitionId> named) {
  if (context.inTrial() || absent.instance == nullptr) return;
  for (std::set<DefinitionId> seen; !named.empty();) {
    DefinitionId id = named.back();
    named.pop_back();
    if (!seen.insert(id).second) continue;
    const Definition& definition = context.model.definitions[id];
    // Only a kind's own unknown may become absent. One that the design declares is an error if it lacks an equation.
    if (definition.role == Role::Solved && !definition.needed)
      context.undecided.suspect(definition.path, {absent.instance->path, absent.text});
    for (const Reference& reference : definition.formula.references) named.push_back(reference.definition);
  }
}

UndecidedUnknowns::ByPath findUndecided(Context& context) {
  UndecidedUnknowns::ByPath undecided = context.undecided.suspects();
  if (undecided.empty()) return undecided;
  for (const std::string& path : decidedUnknowns(context.model)) undecided.erase(path);
  return undecided;
}

void checkRanges(Context& context) {
  for (const Variable& variable : context.model.variables) {
    double low = -HUGE_VAL;
    double high = HUGE_VAL;
    for (NodeId end : variable.lows) low = std::max(low, context.builder.known(end).value_or(low));
    for (NodeId end : variable.highs) high = std::min(high, context.builder.known(end).value_or(high));
    if (low < high) continue;
    context.fail(
        error("bad-range", variable.span, fmt::format("no value is left for `{}`", variable.path))
            .note(fmt::format("its range and the `where` of its input ask for at least {} and at most {}",
                              context.model.show(low, variable.unit), context.model.show(high, variable.unit))));
  }
}

void hintAtBareUnknowns(Context& context) {
  for (const Variable& variable : context.model.variables) {
    if (!variable.bare) continue;
    context.reporter.amendMismatchesOfPlainNumbers([&](Diagnostic& diagnostic) {
      diagnostic.label(variable.span, "nothing says what this is, so it is a plain number");
      diagnostic.fixes.clear();
      diagnostic.hints = {
          fmt::format("give `{0}` a range, `{0} = ? in 1 mm .. 5 mm`, or a type, `{0}: Length = ?`", variable.path)};
    });
  }
}

}  // namespace camc::statements
