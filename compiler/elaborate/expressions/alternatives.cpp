#include "compiler/elaborate/expressions/alternatives.h"

#include <algorithm>
#include <array>

#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/expressions/words.h"
#include "compiler/elaborate/state/limits.h"

namespace camc::expressions {

using namespace state;

namespace {

using Positions = std::vector<double>;

// The position of something that is not among the alternatives.
constexpr double nowhere = -1;

NodeId selectBetween(graph::Builder& builder, std::span<const NodeId> nodes, std::size_t first, NodeId position) {
  if (nodes.size() == 1) return nodes.front();
  std::size_t half = nodes.size() / 2;
  NodeId below = builder.make(Op::Less, {position, builder.constant(static_cast<double>(first + half))});
  return builder.make(Op::Select, {below, selectBetween(builder, nodes.first(half), first, position),
                                   selectBetween(builder, nodes.subspan(half), first + half, position)});
}

// `picked`, with each position replaced by its entry in `table`.
Value translate(Context& context, const Value& picked, Positions table, const Alternatives* among) {
  Value result = picked;
  result.among = among;
  bool unchanged = std::ranges::all_of(table, [next = 0.0](double entry) mutable { return entry == next++; });
  if (unchanged) return result;
  graph::Builder& builder = context.builder;
  if (table.size() > longestShortList) {
    NodeId array = builder.data(std::make_shared<Positions>(std::move(table)));
    for (NodeId& node : result.nodes) node = builder.make(Op::At, {array, node});
    return result;
  }
  std::vector<NodeId> entries(table.size());
  std::ranges::transform(table, entries.begin(), [&](double entry) { return builder.constant(entry); });
  for (NodeId& node : result.nodes) node = selectNode(context, entries, node);
  return result;
}

// Gathers the alternatives of several values.
class AlternativesUnion {
 public:
  explicit AlternativesUnion(Context& context) : context_(context) {}

  std::optional<std::vector<Value>> convert(std::span<const Value> values) {
    if (!std::ranges::all_of(values, [this](const Value& value) { return admits(value); }) || !text_)
      return std::nullopt;
    among_ = shared_ ? only_ : (made_ = &context_.picks.alternatives.emplace_back());
    std::vector<Value> converted;
    converted.reserve(values.size());
    for (const Value& value : values) converted.push_back(value.sort == Sort::Picked ? moved(value) : placed(value));
    return converted;
  }

 private:
  bool admits(const Value& value) {
    if (value.isEmptyList()) return true;
    if (value.sort == Sort::Tuple)
      return std::ranges::all_of(*value.items, [this](const Value& item) { return !item.isList() && admits(item); });
    if (!value.isText() && !value.isInstance()) return false;
    if (only_ == nullptr) only_ = value.among;
    shared_ = shared_ && value.sort == Sort::Picked && value.among == only_;
    if (!text_) text_ = value.isText();
    return text_ == value.isText();
  }

  std::size_t addGroup(Alternatives::Group group, std::span<const std::string> names) {
    auto [place, added] = firstOf_.try_emplace({group.instance, group.catalogue}, made_->size());
    if (!added) return place->second;
    group.first = place->second;
    made_->groups.push_back(group);
    made_->names->insert(made_->names->end(), names.begin(), names.end());
    return group.first;
  }

  double add(const Value& single) {
    made_->fromTable = made_->fromTable || single.fromTable;
    return static_cast<double>(single.sort == Sort::Text ? made_->addText(single.text)
                                                         : addGroup({single.instance}, {&single.instance->path, 1}));
  }

  Value moved(const Value& picked) {
    if (picked.among == among_) return picked;
    const Alternatives& old = *picked.among;
    made_->fromTable = made_->fromTable || old.fromTable;
    Positions table;
    table.reserve(old.size());
    for (std::size_t i = 0; old.isText() && i < old.size(); ++i)
      table.push_back(static_cast<double>(made_->addText((*old.names)[i])));
    for (const Alternatives::Group& group : old.groups) {
      std::size_t first = addGroup(group, std::span(*old.names).subspan(group.first, group.count));
      for (std::size_t i = 0; i < group.count; ++i) table.push_back(static_cast<double>(first + i));
    }
    return translate(context_, picked, std::move(table), among_);
  }

  Value placed(const Value& value) {
    graph::Builder& builder = context_.builder;
    Value result{.sort = Sort::Picked, .form = value.isList() ? Form::Short : Form::Single, .among = among_};
    if (value.isEmptyList()) return result;
    std::span<const Value> items = value.isList() ? std::span(*value.items) : std::span(&value, 1);
    if (items.size() > longestShortList && std::ranges::count(items, Sort::Picked, &Value::sort) == 0) {
      auto positions = std::make_shared<Positions>(items.size());
      std::ranges::transform(items, positions->begin(), [this](const Value& item) { return add(item); });
      return fromArray(context_, builder.data(std::move(positions)), result);
    }
    for (const Value& item : items)
      result.nodes.push_back(item.sort == Sort::Picked ? moved(item).node() : builder.constant(add(item)));
    return result;
  }

  Context& context_;
  std::optional<bool> text_;
  const Alternatives* only_ = nullptr;
  bool shared_ = true;  // all are picked among `only_` already
  const Alternatives* among_ = nullptr;
  Alternatives* made_ = nullptr;
  std::map<std::pair<const Instance*, const Catalogue*>, std::size_t> firstOf_;
};

// Inside its kind, a row is a plain instance.
Value asItWasPicked(const Value& value) {
  const Row* row = value.sort == Sort::Instance ? value.instance->row : nullptr;
  if (row == nullptr || row->instance != value.instance) return value;
  return {.sort = Sort::Picked, .nodes = {row->source}, .among = row->among};
}

// A text is looked up among the alternatives, which spares copying them.
Value isText(Context& context, const Value& picked, const Value& text, Span span) {
  auto found = picked.among->positions.find(text.text);
  if (picked.among->fromTable || text.fromTable) {
    Value other{.sort = Sort::Text, .fromTable = picked.among->fromTable};
    for (const std::string& name : *picked.among->names) {
      other.text = name;
      warnOfLetterCase(context, other, text, span);
    }
  }
  double position = found == picked.among->positions.end() ? nowhere : static_cast<double>(found->second);
  if (position == nowhere && !picked.isList()) return Value::boolean(context.builder.constant(0));
  return elementwise(context, Op::Equal, {picked, picked.with(context.builder.constant(position))}, span, {Sort::Bool});
}

}  // namespace

std::optional<std::vector<Value>> asPicked(Context& context, std::span<const Value> values) {
  return AlternativesUnion(context).convert(values);
}

std::optional<Value> asPicked(Context& context, const Value& value) {
  auto known = context.picks.convertedTuples.find(value.items);
  if (known != context.picks.convertedTuples.end()) return known->second;
  std::optional<std::vector<Value>> converted = asPicked(context, std::span(&value, 1));
  if (!converted) return std::nullopt;
  if (value.sort == Sort::Tuple) context.picks.convertedTuples[value.items] = converted->front();
  return converted->front();
}

std::optional<Value> samePick(Context& context, const Value& left, const Value& right, Span span) {
  context.at(span);
  for (auto [list, other] : {std::pair(&left, &right), std::pair(&right, &left)}) {
    if (list->sort != Sort::Tuple) continue;
    std::optional<Value> picked = list->isEmptyList() ? std::nullopt : asPicked(context, *list);
    return picked && picked->isText() ? samePick(context, *picked, *other, span) : std::nullopt;
  }
  if (left.isText() && right.sort == Sort::Text) return isText(context, left, right, span);
  if (right.isText() && left.sort == Sort::Text) return isText(context, right, left, span);
  std::optional<std::vector<Value>> sides = asPicked(context, std::array{asItWasPicked(left), asItWasPicked(right)});
  if (!sides) return std::nullopt;
  return elementwise(context, Op::Equal, *sides, span, {Sort::Bool});
}

// A few nodes become a tree of branches, which vector code and enclosures handle better than a list in memory.
NodeId selectNode(Context& context, std::span<const NodeId> nodes, NodeId position) {
  graph::Builder& builder = context.builder;
  if (nodes.empty() || nodes.size() > longestShortList) return builder.make(Op::At, {builder.array(nodes), position});
  if (nodes.size() == 1) return selectBetween(builder, std::array{nodes[0], nodes[0]}, 0, position);
  return selectBetween(builder, nodes, 0, position);
}

}  // namespace camc::expressions
