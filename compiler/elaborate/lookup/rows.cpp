#include "compiler/elaborate/lookup/rows.h"

#include "compiler/elaborate/lookup/declarations.h"

namespace camc::lookup {

using namespace state;

namespace {

NodeId positionInGroup(Context& context, const Value& picked, NodeId source, const Alternatives::Group& group) {
  if (picked.among->groups.size() == 1) return source;
  graph::Builder& builder = context.builder;
  NodeId position = builder.make(Op::Subtract, {source, builder.constant(static_cast<double>(group.first))});
  NodeId inside =
      builder.make(Op::And, {builder.make(Op::GreaterEqual, {position, builder.constant(0)}),
                             builder.make(Op::Less, {position, builder.constant(static_cast<double>(group.count))})});
  return builder.make(Op::Ensure, {inside, position},
                      context.addRequirement({.message = fmt::format("no row of `{}` is picked", group.catalogue->file),
                                              .unset = "a row"}));
}

Row& addRow(Context& context, const Value& picked, const Alternatives::Group& group, DefinitionId name) {
  const Declaration& kind = *group.catalogue->kind;
  NodeId source = context.model.graph.skipIdentities(picked.node());
  Row& row = context.picks.rows.emplace_back(
      Row{group.catalogue, picked.among, source, positionInGroup(context, picked, source, group), nullptr, name});
  std::string path = name != none ? context.model.definitions[name].path : kind.statement->name().text;
  Span site = name != none ? context.model.definitions[name].site : context.builder.origin.site;
  const Statement& statement = context.keep(Statement{.kind = StatementKind::Instance,
                                                      .span = site,
                                                      .head = kind.statement->name(),
                                                      .path = {{.text = path, .span = site}}});
  row.instance = newInstance(context, path, {&statement, kind.module->scope}, nullptr, &row);
  row.instance->reported = name != none && context.model.definitions[name].reported;
  context.picks.rowAt[{group.catalogue, source}] = &row;
  return row;
}

Row* findRow(Context& context, const Value& picked, const Alternatives::Group& group) {
  auto found = context.picks.rowAt.find({group.catalogue, context.model.graph.skipIdentities(picked.node())});
  return found != context.picks.rowAt.end() && found->second->among == picked.among ? found->second : nullptr;
}

}  // namespace

Instance& instanceIn(Context& context, const Value& picked, const Alternatives::Group& group) {
  if (group.instance != nullptr) return *group.instance;
  Row* row = findRow(context, picked, group);
  return *(row != nullptr ? *row : addRow(context, picked, group, none)).instance;
}

void nameRow(Context& context, const Value& picked, DefinitionId name) {
  for (const Alternatives::Group& group : picked.among->groups) {
    if (group.catalogue == nullptr) continue;
    const Row* known = findRow(context, picked, group);
    if (known == nullptr || known->name == none)
      context.picks.incomplete.emplace(name, &addRow(context, picked, group, name));
  }
}

Instance* exampleIn(Context& context, const Value& value) {
  if (value.sort == Sort::Tuple) return value.items->empty() ? nullptr : exampleIn(context, value.items->front());
  if (value.sort == Sort::Instance) return value.instance;
  if (value.sort != Sort::Picked || value.among->isText()) return nullptr;
  Value single = value.isList() ? value.with(context.builder.constant(0)) : value;
  return &instanceIn(context, single, value.among->groups.front());
}

}  // namespace camc::lookup
