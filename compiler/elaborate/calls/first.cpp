// The filters after the last `for` are worked out for every candidate, which gives a position. The expression before
// the `for`s is then worked out once, with each variable picked from its list at that position.
#include "compiler/elaborate/calls/first.h"

#include <algorithm>
#include <array>

#include "compiler/elaborate/calls/arguments.h"
#include "compiler/elaborate/expressions/alternatives.h"
#include "compiler/elaborate/expressions/generators.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/expressions/picks.h"
#include "compiler/elaborate/expressions/written_forms.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/model/graph/conditions.h"
#include "compiler/model/operators.h"

namespace camc::calls {

using namespace state;
using namespace typing;
using namespace expressions;

namespace {

// Where the first of some conditions holds, or their number if none does. A fault after that place does not count.
NodeId placeOfFirst(Context& context, const Value& conditions, NodeId count) {
  graph::Builder& builder = context.builder;
  if (conditions.form != Form::Long) {
    auto sure = std::ranges::find_if(
        conditions.nodes, [&](NodeId node) { return builder.known(node) == 1 && !context.options.movesInputs(); });
    auto end = static_cast<std::size_t>(sure - conditions.nodes.begin());
    NodeId place = builder.constant(static_cast<double>(end));
    for (std::size_t i = end; i-- > 0;)
      place = builder.make(Op::Select, {conditions.nodes[i], builder.constant(static_cast<double>(i)), place});
    return place;
  }
  graph::Binder binder = builder.newBinder();
  NodeId position = builder.bound(binder);
  NodeId holds = elementOf(context, conditions, position);
  NodeId stops = builder.make(Op::Or, {builder.make(Op::Not, {builder.make(Op::Defined, {holds})}), holds});
  NodeId least = builder.loop(Op::Least, count, binder, {builder.make(Op::Select, {stops, position, count})});
  NodeId place = builder.make(Op::Select, {builder.make(Op::Greater, {count, builder.constant(0)}), least, count});
  // The loop stops at a fault too. Testing that place again passes the fault on, with its cause.
  NodeId fine =
      builder.make(Op::Or, {builder.make(Op::GreaterEqual, {place, count}), elementOf(context, conditions, place)});
  return builder.make(Op::Select, {fine, place, place});
}

class FirstFit {
 public:
  FirstFit(Context& context, const Expr& call, const Expr& generator, const Scope* scope)
      : context_(context), builder_(context.builder), call_(call), generator_(generator), scope_(scope) {
    while (generator.operands[loops_ - 1].kind == ExprKind::Filter) --loops_;
  }

  Value find() {
    std::vector<Value> lists;
    for (const Expr& clause : std::span(generator_.operands).first(loops_)) {
      if (clause.kind != ExprKind::For) continue;
      lists.push_back(loops_ == 2 ? evaluate(context_, clause.operands[0], scope_) : valuesOf(clause));
      if (!lists.back().usable()) return lists.back();
    }
    Value fits =
        expectBool(context_, overAll([this](const Scope* scope) { return fitsIn(scope); }), call_.span, "a filter");
    if (!fits.usable()) return fits;
    context_.at(call_.span);
    NodeId count = lengthOf(context_, fits);
    NodeId place = placeOfFirst(context_, fits, count);
    place = ensureFound(builder_.make(Op::Less, {place, count}), place, lists.back());

    const Scope* scope = scope_;
    auto list = lists.begin();
    for (const Expr& clause : std::span(generator_.operands).first(loops_)) {
      if (clause.kind != ExprKind::For) continue;
      Value element = pickFrom(context_, *list++, place, call_.span);
      scope = context_.binding(clause.name.text, clause.name.span, element, scope);
    }
    const Expr& body = generator_.operands[0];
    Value result = evaluate(context_, body, scope);
    // The expression need not use its variable, and must be a fault all the same if nothing fits.
    if (builder_.known(place) || !result.usable()) return result;
    context_.at(call_.span);
    return selectAmong(context_, {result}, builder_.make(Op::Min, {place, builder_.constant(0)}), call_.span);
  }

 private:
  Value overAll(const GeneratorBody& body) { return buildOver(context_, generator_, loops_, scope_, body); }

  Value valuesOf(const Expr& clause) {
    return overAll([&](const Scope* scope) {
      return evaluate(context_, {.kind = ExprKind::Name, .span = clause.name.span, .name = clause.name}, scope);
    });
  }

  Value fitsIn(const Scope* scope) {
    NodeId all = noNode;
    bool opening = std::exchange(opening_, false);
    for (const Expr& filter : std::span(generator_.operands).subspan(loops_)) {
      Span span = filter.operands[0].span;
      Value holds = expectBool(context_, evaluate(context_, filter.operands[0], scope), span, "a filter");
      holds = expectSingle(context_, holds, span, "a filter");
      // An input that a later candidate lacks matters only if no earlier one fits.
      if (holds.sort == Sort::Absent && !(opening && all == noNode)) {
        NodeId never = builder_.constant(0);
        holds = unsetUnless(context_, Value::boolean(never), never, holds.absentPath(),
                            fmt::format("this needs `{}`, which is not set", holds.absentPath()));
      }
      if (!holds.usable()) return holds;
      all = all == noNode ? holds.node() : builder_.make(Op::And, {all, holds.node()});
      if (builder_.known(all) == 0) break;
    }
    return Value::boolean(all == noNode ? builder_.constant(1) : all);
  }

  NodeId ensureFound(NodeId found, NodeId place, const Value& candidates) {
    if (builder_.known(found) == 1 && !context_.options.movesInputs()) return place;
    std::string source = context_.quote(generator_.operands[loops_ - 1].operands[0].span);
    model::Requirement requirement{.message = loops_ == generator_.operands.size()
                                                  ? fmt::format("`{}` is empty, so it has no first element", source)
                                                  : fmt::format("no element of `{}` fits", source)};
    if (context_.situation().checking != Checking::Nothing) gatherEvidence(candidates);
    requirement.search = std::make_shared<model::Search>(std::move(search_));
    context_.at(call_.span);
    return builder_.make(Op::Ensure, {graph::withEvidence(builder_, found, evidence_), place},
                         context_.addRequirement(std::move(requirement)));
  }

  // For the message that lists the nearest candidates: what each is called, and both sides of each of its tests.
  void gatherEvidence(const Value& candidates) {
    const Expr& loop = generator_.operands[loops_ - 1];
    if (!candidates.inGraph()) {
      const Expr variable{.kind = ExprKind::Name, .span = loop.name.span, .name = loop.name};
      model::Search::Test labels;
      if (NodeId array = sideOf(variable, labels); array != noNode) evidence_.push_back(array);
      search_.labelled = !evidence_.empty();
    }
    for (const Expr& filter : std::span(generator_.operands).subspan(loops_)) addTests(filter.operands[0]);
  }

  void addTests(const Expr& written) {
    const Expr& condition = withoutBrackets(written);
    if (condition.kind == ExprKind::Binary && model::opFor(condition.operators[0]) == Op::And) {
      addTests(condition.operands[0]);
      addTests(condition.operands[1]);
    } else if (condition.kind != ExprKind::Compare) {
      addTest(condition, Op::Equal, {.kind = ExprKind::Bool, .span = condition.span, .number = 1});
    } else {
      for (std::size_t i = 0; i < condition.operators.size(); ++i)
        addTest(condition.operands[i], model::opFor(condition.operators[i]), condition.operands[i + 1]);
    }
  }

  void addTest(const Expr& left, Op relation, const Expr& right) {
    model::Search::Test test{context_.quote({left.span.file, left.span.begin, right.span.end}), relation};
    std::array sides{sideOf(left, test), sideOf(right, test)};
    if (std::ranges::count(sides, noNode) > 0) return;
    evidence_.insert(evidence_.end(), sides.begin(), sides.end());
    search_.tests.push_back(std::move(test));
  }

  // An array of an expression's value for each candidate. A text or an instance is a position in the search's names.
  NodeId sideOf(const Expr& side, model::Search::Test& test) {
    auto asNumber = [&](const Scope* scope) -> Value {
      Value value = evaluate(context_, side, scope);
      if (value.sort == Sort::Absent) return Value::number(builder_.constant(graph::fault));
      if (value.isList() || !value.usable()) return {};
      if (std::optional<Value> picked = asPicked(context_, value)) {
        test.sort = model::Search::Sort::Name;
        return Value::number(nameOf(*picked));
      }
      if (!value.inGraph() || builder_[value.node()].has(graph::Costly)) return {};
      if (value.sort == Sort::Bool) test.sort = model::Search::Sort::Truth;
      if (value.sort == Sort::Number && test.unit == 0) test.unit = shownUnit(value);
      return Value::number(value.node());
    };
    Value list = context_.speculate([&] { return overAll(asNumber); });
    return list.sort == Sort::Number ? arrayOf(context_, list) : noNode;
  }

  UnitId shownUnit(const Value& number) {
    UnitId own = shownUnitOf(context_, number);
    return own != none ? own : usualUnit(context_, number.dimension);
  }

  NodeId nameOf(const Value& picked) {
    auto [start, added] = firstName_.try_emplace(picked.among, search_.names.size());
    if (added) search_.names.insert(search_.names.end(), picked.among->names->begin(), picked.among->names->end());
    return builder_.make(Op::Add, {picked.node(), builder_.constant(static_cast<double>(start->second))});
  }

  Context& context_;
  graph::Builder& builder_;
  const Expr& call_;
  const Expr& generator_;
  const Scope* scope_;
  std::size_t loops_ = generator_.operands.size();  // the operands up to the last `for`
  bool opening_ = true;                             // no candidate has been tried yet
  model::Search search_;
  std::vector<NodeId> evidence_;
  std::map<const Alternatives*, std::size_t> firstName_;
};

}  // namespace

Value callFirst(Context& context, const Expr& call, const Scope* scope) {
  std::optional<std::vector<const Expr*>> matched = matchArguments(context, call, {{"list"}});
  if (!matched) return {};
  const Expr& argument = withoutListBrackets(*matched->front());
  if (argument.kind == ExprKind::Generator) return FirstFit(context, call, argument, scope).find();
  Value list = evaluate(context, argument, scope);
  if (!list.usable()) return list;
  if (list.sort == Sort::Bool) {
    return context.fail(error("wrong-type", call.span, "`first` of conditions gives only the first condition")
                            .hint("for the first element that fits, filter: `first(x for x in xs if x > 0)`"));
  }
  context.at(call.span);
  NodeId zero = context.builder.constant(0);
  NodeId some = context.builder.make(Op::Greater, {lengthOf(context, list), zero});
  std::string empty = fmt::format("`{}` is empty, so it has no first element", context.quote(argument.span));
  return pickFrom(context, list, context.ensure(some, zero, empty), call.span);
}

}  // namespace camc::calls
