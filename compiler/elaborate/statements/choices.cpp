#include "compiler/elaborate/statements/choices.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <unordered_map>

#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/expressions/picks.h"
#include "compiler/elaborate/expressions/ranges.h"
#include "compiler/elaborate/state/limits.h"
#include "compiler/elaborate/statements/unknowns.h"
#include "compiler/elaborate/statements/variations.h"
#include "compiler/elaborate/typing/expectations.h"

namespace camc::statements {

using namespace state;
using namespace typing;
using namespace expressions;

namespace {

// The value at a position of a range with constant ends, to the last bit as if it were written out: 0.3 mm is not
// 0.1 mm + 2 * 0.1 mm. It counts in whole numbers of the last decimal place. Nothing if there is no such place.
std::optional<NodeId> decimalStep(Context& context, const Range& range, UnitId unit, NodeId position) {
  constexpr int mostDecimals = 9;
  constexpr double conversionError = 1e-15;
  constexpr double largestExact = 1e12;
  graph::Builder& builder = context.builder;
  const std::optional<double> from = builder.known(range.from.node());
  const std::optional<double> step = builder.known(range.step.node());
  if (!from || !step) return std::nullopt;
  const double scale = unit != none ? context.model.units[unit].scale : 1;
  auto isWhole = [](double x) {
    return std::abs(x) < largestExact && std::abs(x - std::round(x)) <= conversionError * std::abs(x);
  };
  double places = 1;
  for (int decimals = 0; decimals <= mostDecimals; ++decimals, places *= 10) {
    const double first = *from / scale * places;
    const double stride = *step / scale * places;
    if (!isWhole(first) || !isWhole(stride)) continue;
    const NodeId advance = builder.make(Op::Multiply, {position, builder.constant(std::round(stride))});
    const NodeId whole = builder.make(Op::Add, {builder.constant(std::round(first)), advance});
    return builder.make(Op::Multiply,
                        {builder.make(Op::Divide, {whole, builder.constant(places)}), builder.constant(scale)});
  }
  return std::nullopt;
}

class ChoiceMaker {
 public:
  ChoiceMaker(Context& context, const Member& member, const Scope* scope)
      : context_(context),
        builder_(context.builder),
        path_(member.path),
        written_(*member.source().statement->unknown),
        source_(*written_.among),
        scope_(scope),
        choice_{.definition = member.definition} {}

  Value make(std::uint32_t& index) {
    if (written_.near) {
      return context_.fail(
          error("bad-choice", written_.near->span, "a choice takes no `near`: all its values are tried")
              .hint("remove it; without an objective, the first value that holds is taken"));
    }
    Value value = source_.kind == ExprKind::Range ? fromRange() : fromList();
    if (choice_.count == 0) return value;
    index = choice_.variable;
    if (value.sort == Sort::Number && !value.isList()) choice_.value = value.node();
    context_.model.choices.push_back(std::move(choice_));
    return value;
  }

 private:
  Value refuseChanging() {
    return context_.fail(
        error("not-constant", source_.span, fmt::format("what `{}` may be must be known before solving", path_))
            .hint("give all the values that it could ever take, and narrow them with a `check`"));
  }

  // The node of its position; none after an error.
  NodeId addVariable(double count, bool mustBeFixed) {
    if (count == 0) {
      context_.fail(error("bad-range", source_.span, fmt::format("there is nothing for `{}` to choose from", path_))
                        .hint(source_.kind == ExprKind::Range ? "a falling range needs a negative step"
                                                              : "give the list an element, or widen its condition"));
      return noNode;
    }
    if (count > graph::maxListLength) {
      context_.fail(error("bad-range", source_.span, "a choice may have at most 100 million values")
                        .hint("take a larger step, or leave `step` out to solve for any value in the range"));
      return noNode;
    }
    demandRoomForUnknown(context_);
    context_.at(written_.span);
    choice_.count = static_cast<std::uint32_t>(count);
    choice_.variable = static_cast<std::uint32_t>(context_.model.variables.size());
    const auto given = context_.options.positions.find(path_);
    if (given != context_.options.positions.end()) {
      choice_.fixed = std::min(given->second, choice_.count - 1);
    } else if (mustBeFixed) {
      choice_.fixed = 0;
    }
    const NodeId parameter = builder_.variable(Op::Parameter, choice_.variable);
    context_.model.variables.push_back({model::VariableKind::Choice, path_, context_.situation().site, parameter});
    return choice_.fixed ? builder_.constant(*choice_.fixed) : parameter;
  }

  Value fromRange() {
    const Range range = evaluateSteps(context_, source_, scope_);
    if (!range.from.usable()) return range.from;
    if (builder_.known(range.step.node()) == 0)
      return context_.fail(error("bad-range", source_.span, "the step of a range cannot be zero"));
    const std::optional<double> count = builder_.known(range.count);
    if (!count) return refuseChanging();
    const NodeId position = addVariable(*count, false);
    if (position == noNode) return {};
    const UnitId unit = range.from.written != none ? range.from.written : range.to.written;
    const std::optional<NodeId> exact = decimalStep(context_, range, unit, position);
    Value value = range.from.with(exact ? *exact : stepAt(context_, range, position));
    value.written = unit;
    return value;
  }

  Value fromList() {
    Value list = evaluate(context_, source_, scope_);
    if (!list.usable()) return list;
    if (!list.isList()) {
      return context_.fail(
          error("bad-choice", source_.span, fmt::format("`{}` is not a list or a range", context_.quote(source_.span)))
              .hint("write `? in [10, 12, 15] mm` to choose from a list, or `? in 1 mm .. 5 mm` for a range"));
    }
    const std::optional<std::size_t> count = fixedLength(context_, list);
    if (!count || std::ranges::any_of(list.nodes, [this](NodeId id) { return builder_[id].has(graph::OnUnknown); }))
      return refuseChanging();
    const NodeId position = addVariable(static_cast<double>(*count), shapesDesign(list, *count));
    if (position == noNode) return {};
    if (list.sort != Sort::Number) choice_.names = namesOfItems(context_, list, source_);
    const bool ofLists = list.sort == Sort::Tuple && list.items->front().isList();
    Value value = ofLists ? (*list.items)[*choice_.fixed] : pickFrom(context_, list, position, written_.span);
    value.definition = none;
    return value;
  }

  // An option may decide which inputs a kind needs, and even the dimension of a result, and a list its length. A long
  // list of words is a catalogue's column, and does none of that.
  static bool shapesDesign(const Value& list, std::size_t count) {
    const Value& element = list.sort == Sort::Tuple && count > 0 ? list.items->front() : list;
    if (list.sort == Sort::Tuple && element.isList()) return true;
    return count <= longestShortList && (element.isText() || element.sort == Sort::Bool);
  }

  Context& context_;
  graph::Builder& builder_;
  const std::string& path_;
  const syntax::Unknown& written_;
  const Expr& source_;
  const Scope* scope_;
  model::Choice choice_;
};

}  // namespace

Value newChoice(Context& context, const Member& member, const Scope* scope, std::uint32_t& index) {
  return ChoiceMaker(context, member, scope).make(index);
}

void sortChoices(Context& context) {
  Model& model = context.model;
  if (model.choices.size() < 2) return;
  std::unordered_map<DefinitionId, std::size_t> places;
  for (DefinitionId id : model.order) places.emplace(id, places.size());
  std::ranges::stable_sort(model.choices, {}, [&](const model::Choice& choice) {
    const Span site = model.definitions[choice.definition].site;
    const auto place = places.find(choice.definition);
    return std::tuple(site.file, site.begin, place != places.end() ? place->second : places.size());
  });
}

}  // namespace camc::statements
