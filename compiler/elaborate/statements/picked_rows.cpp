#include "compiler/elaborate/statements/picked_rows.h"

#include <array>

#include "compiler/elaborate/expressions/picks.h"
#include "compiler/elaborate/lookup/names.h"
#include "compiler/model/graph/conditions.h"
#include "compiler/model/graph/operations.h"

namespace camc::statements {

using namespace state;
using namespace lookup;
using namespace expressions;

namespace {

// A condition that is true where it does not apply. An inequality stays one, so that an optimum can lie on it.
NodeId excusedUnless(Context& context, NodeId applies, NodeId condition) {
  graph::Builder& builder = context.builder;
  const graph::Graph& graph = context.model.graph;
  builder.origin = graph[condition].origin;
  Op op = graph[condition].op;
  if (!graph::isInequality(op)) return builder.make(Op::Or, {builder.make(Op::Not, {applies}), condition});
  std::array<NodeId, 2> sides{};
  for (std::size_t i = 0; i < 2; ++i) {
    NodeId side = graph.operand(condition, i);
    sides[i] = builder.make(Op::Select, {applies, side, builder.constant(i == graph::smallerSide(op) ? 0 : 1)});
    builder.setUnit(sides[i], graph[side].unit);
  }
  return builder.make(op, sides);
}

void restrictCheck(Context& context, model::Check& check, NodeId applies, std::string missing) {
  graph::Builder& builder = context.builder;
  if (check.verdict == noNode || builder.known(applies) == 1) return;
  for (NodeId& condition : check.conditions) {
    NodeId excused = excusedUnless(context, applies, condition);
    for (model::Comparison& comparison : check.comparisons) {
      if (comparison.node == condition && builder[excused].op == builder[condition].op) comparison.node = excused;
    }
    condition = excused;
  }
  check.verdict = builder.make(Op::Or, {builder.make(Op::Not, {applies}), check.verdict});
  check.applies = check.applies == noNode ? applies : builder.make(Op::And, {applies, check.applies});
  check.missing = std::move(missing);
}

void restrictGuard(Context& context, model::Guard& guard, NodeId applies) {
  if (context.builder.known(applies) == 1) return;
  NodeId all = noNode;
  for (NodeId part : graph::conjuncts(context.model.graph, guard.condition)) {
    NodeId excused = excusedUnless(context, applies, part);
    all = all == noNode ? excused : context.builder.make(Op::And, {all, excused});
  }
  guard.condition = all;
}

}  // namespace

const Catalogue::Column* columnOf(const Member& member) {
  const Row* row = member.owner != nullptr ? member.owner->cells : nullptr;
  if (row == nullptr || member.setting) return nullptr;
  auto column = row->catalogue->columns.find(member.name().text);
  return column == row->catalogue->columns.end() ? nullptr : &column->second;
}

Value cellOf(Context& context, const Member& input, const Catalogue::Column& column) {
  graph::Builder& builder = context.builder;
  const Row& row = *input.owner->cells;
  const Statement& declared = *input.declared.statement;
  context.at(declared.span);
  Value cell = column.like;
  cell.nodes = {builder.make(Op::At, {column.cells, row.position})};
  if (cell.written != none) builder.setUnit(cell.node(), cell.written);
  if (column.filled == noNode) return cell;
  NodeId filled = builder.make(Op::At, {column.filled, row.position});
  Value fallback = declared.value ? evaluate(context, *declared.value, scopeFor(context, input.declared)) : Value();
  if (declared.value && fallback.sort != Sort::Absent) {
    Value either = selectAmong(context, {fallback, cell}, filled, declared.span);
    either.written = cell.written;
    return either;
  }
  return unsetUnless(context, cell, filled, input.path,
                     fmt::format("this needs `{}`, but its cell is empty", input.name().text));
}

void restrictToRow(Context& context, const Row& row) {
  graph::Builder& builder = context.builder;
  const Instance& instance = *row.instance;
  bool certain = builder[row.position].op == Op::Parameter;
  NodeId exists = certain ? builder.constant(1) : builder.make(Op::Defined, {row.position});
  auto applies = [&](NodeId condition, std::string* input) {
    NodeId set = whereSet(context, Value::boolean(condition), input);
    return builder.known(set) == 1 ? exists : builder.make(Op::And, {exists, set});
  };
  for (std::size_t i = instance.checks.begin; i < instance.checks.end; ++i) {
    model::Check& check = context.model.checks[i];
    if (check.verdict == noNode) continue;
    std::string missing = fmt::format("a row of {}", row.catalogue->file);
    NodeId condition = applies(check.verdict, &missing);
    restrictCheck(context, check, condition, missing);
  }
  for (std::size_t i = instance.guards.begin; i < instance.guards.end; ++i)
    restrictGuard(context, context.model.guards[i], applies(context.model.guards[i].condition, nullptr));
}

void restrictToSet(Context& context, model::Check& check) {
  std::string missing;
  const NodeId set = whereSet(context, Value::boolean(check.verdict), &missing);
  restrictCheck(context, check, set, std::move(missing));
}

void restrictToChosen(Context& context) {
  graph::Builder& builder = context.builder;
  std::vector<std::pair<const Instance*, NodeId>> chosen;
  std::map<const Instance*, std::size_t> places;
  for (const Value& choice : context.picks.choices) {
    for (const Alternatives::Group& group : choice.among->groups) {
      if (group.instance == nullptr) continue;
      NodeId here = builder.make(Op::Equal, {choice.node(), builder.constant(static_cast<double>(group.first))});
      auto [place, added] = places.try_emplace(group.instance, chosen.size());
      if (added) chosen.emplace_back(group.instance, here);
      if (!added) chosen[place->second].second = builder.make(Op::Or, {chosen[place->second].second, here});
    }
  }
  for (const auto& [instance, applies] : chosen) {
    for (std::size_t i = instance->checks.begin; i < instance->checks.end; ++i)
      restrictCheck(context, context.model.checks[i], applies, instance->path + " to be chosen");
    for (std::size_t i = instance->guards.begin; i < instance->guards.end; ++i)
      restrictGuard(context, context.model.guards[i], applies);
  }
}

}  // namespace camc::statements
