#include "compiler/elaborate/calls/interpolation.h"

#include <array>

#include "compiler/elaborate/calls/arguments.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"
#include "compiler/elaborate/typing/frequencies.h"
#include "compiler/elaborate/typing/types.h"
#include "compiler/model/table_watch.h"

namespace camc::calls {

using namespace state;
using namespace typing;
using namespace expressions;

namespace {

// What the design says of a reading beyond the table's ends.
enum class Outside { Unsaid, Hold, Extend, Error };

// Short lists are written out as a chain of `if`s, which vector code can run. Long ones are searched.
class Interpolation {
 public:
  Interpolation(Context& context, Value xs, Value ys, Outside outside)
      : context_(context), builder_(context.builder), xs_(std::move(xs)), ys_(std::move(ys)), outside_(outside) {
    written_ =
        xs_.form != Form::Long && ys_.form != Form::Long && xs_.nodes.size() == ys_.nodes.size() && !xs_.nodes.empty();
    if (written_) return;
    xArray_ = arrayOf(context_, xs_);
    yArray_ = arrayOf(context_, ys_);
    last_ = builder_.make(Op::Subtract, {lengthOf(context_, xs_), builder_.constant(1)});
  }

  NodeId checked(NodeId value) {
    if (rising_ == noNode) rising_ = rises();
    NodeId count = lengthOf(context_, xs_);
    value = context_.ensure(rising_, value, "`interpolate` needs its first list to rise from each element to the next");
    value = context_.ensure(builder_.make(Op::Greater, {count, builder_.constant(0)}), value,
                            "`interpolate` needs at least one point");
    return context_.ensure(builder_.make(Op::Equal, {count, lengthOf(context_, ys_)}), value,
                           "`interpolate` needs two lists of one length");
  }

  NodeId at(NodeId x, UnitId unit) {
    if (outside_ == Outside::Extend) return extended(x);
    const NodeId value = held(x);
    if (outside_ == Outside::Hold) return value;
    const NodeId first = endOf(Side::First, unit);
    const NodeId last = endOf(Side::Last, unit);
    const std::optional<double> low = builder_.known(first);
    const std::optional<double> high = builder_.known(last);
    const std::optional<double> known = builder_.known(x);
    if (known && low && high && *low <= *known && *known <= *high) return value;
    if (outside_ == Outside::Unsaid) return builder_.make(Op::Reading, {value, x, first, last});
    const Model& model = context_.model;
    std::string message = "`interpolate` is read off its table";
    if (low && high)
      message += fmt::format(", which runs from {} to {}", model.show(*low, unit), model.show(*high, unit));
    if (known) message += ", at " + model.show(*known, unit);
    return context_.ensure(model::isOnTable(builder_, x, first, last), value, std::move(message));
  }

 private:
  enum class Side { First, Last };

  NodeId endOf(Side side, UnitId unit) {
    const bool first = side == Side::First;
    const NodeId end = written_ ? (first ? xs_.nodes.front() : xs_.nodes.back())
                                : element(xArray_, first ? builder_.constant(0) : last_);
    const NodeId shown = builder_.make(Op::Hold, {end});
    builder_.setUnit(shown, unit);
    return shown;
  }

  // The first and the last straight line go on for ever.
  NodeId extended(NodeId x) {
    const NodeId one = builder_.constant(1);
    NodeId value = x;
    if (written_) {
      const std::size_t lines = xs_.nodes.size() - 1;
      for (std::size_t i = lines; i > 0; --i) {
        const NodeId line = between(x, xs_.nodes[i - 1], xs_.nodes[i], ys_.nodes[i - 1], ys_.nodes[i]);
        value =
            i == lines ? line : builder_.make(Op::Select, {builder_.make(Op::Less, {x, xs_.nodes[i]}), line, value});
      }
    } else {
      const NodeId passed = builder_.make(Op::Locate, {xArray_, x});
      const NodeId high = builder_.make(Op::Min, {builder_.make(Op::Max, {passed, one}), last_});
      value = betweenPoints(x, builder_.make(Op::Subtract, {high, one}), high);
    }
    return context_.ensure(builder_.make(Op::Greater, {lengthOf(context_, xs_), one}), value,
                           "`interpolate` needs at least two points to extend its table");
  }

  NodeId held(NodeId x) {
    if (written_) {
      NodeId value = ys_.nodes.back();
      for (std::size_t i = xs_.nodes.size(); i-- > 0;) {
        NodeId before =
            i == 0 ? ys_.nodes[0] : between(x, xs_.nodes[i - 1], xs_.nodes[i], ys_.nodes[i - 1], ys_.nodes[i]);
        value = builder_.make(Op::Select, {builder_.make(Op::Less, {x, xs_.nodes[i]}), before, value});
      }
      return value;
    }
    NodeId passed = builder_.make(Op::Locate, {xArray_, x});
    NodeId low =
        builder_.make(Op::Max, {builder_.make(Op::Subtract, {passed, builder_.constant(1)}), builder_.constant(0)});
    NodeId high = builder_.make(Op::Min, {passed, last_});
    NodeId inside = betweenPoints(x, low, high);
    return builder_.make(Op::Select, {builder_.make(Op::Equal, {low, high}), element(yArray_, low), inside});
  }

  NodeId betweenPoints(NodeId x, NodeId low, NodeId high) {
    return between(x, element(xArray_, low), element(xArray_, high), element(yArray_, low), element(yArray_, high));
  }

  NodeId element(NodeId array, NodeId position) { return builder_.make(Op::At, {array, position}); }

  NodeId between(NodeId x, NodeId x0, NodeId x1, NodeId y0, NodeId y1) {
    NodeId slope =
        builder_.make(Op::Divide, {builder_.make(Op::Subtract, {y1, y0}), builder_.make(Op::Subtract, {x1, x0})});
    return builder_.make(Op::Add, {y0, builder_.make(Op::Multiply, {slope, builder_.make(Op::Subtract, {x, x0})})});
  }

  NodeId rises() {
    Value steps{.sort = Sort::Bool, .form = written_ ? Form::Short : Form::Long};
    for (std::size_t i = 1; written_ && i < xs_.nodes.size(); ++i)
      steps.nodes.push_back(builder_.make(Op::Less, {xs_.nodes[i - 1], xs_.nodes[i]}));
    if (!written_) {
      NodeId next = builder_.make(Op::Add, {context_.loops.position(), builder_.constant(1)});
      steps.nodes = {builder_.make(Op::Less, {element(xArray_, context_.loops.position()), element(xArray_, next)})};
      steps.length = builder_.make(Op::Max, {last_, builder_.constant(0)});
    }
    return allOf(context_, steps);
  }

  Context& context_;
  graph::Builder& builder_;
  Value xs_;
  Value ys_;
  Outside outside_;
  bool written_ = false;
  NodeId xArray_ = noNode;
  NodeId yArray_ = noNode;
  NodeId last_ = noNode;
  NodeId rising_ = noNode;
};

std::optional<Outside> readOutside(Context& context, const Expr* expr, const Scope* scope) {
  if (expr == nullptr) return Outside::Unsaid;
  const TypeSpec options{.sort = Sort::Text, .options = {"hold", "extend", "error"}};
  const Value given = expectPresent(context, evaluate(context, *expr, scope), scope, expr->span);
  const Value chosen = conform(context, given, options, {"outside", expr->span});
  if (chosen.sort == Sort::Error) return std::nullopt;
  if (chosen.sort == Sort::Absent) return Outside::Unsaid;
  return chosen.text == "hold" ? Outside::Hold : chosen.text == "extend" ? Outside::Extend : Outside::Error;
}

}  // namespace

Value callInterpolate(Context& context, const Expr& call, const Scope* scope) {
  std::optional<std::vector<const Expr*>> matched =
      matchArguments(context, call, {{"xs"}, {"ys"}, {"x"}, {"outside", true}});
  if (!matched) return {};
  NumberArguments arguments = evaluateNumbers(context, call, scope, std::span(*matched).first(3));
  const std::optional<Outside> outside = readOutside(context, matched->back(), scope);
  if (!outside) return {};
  if (!arguments.usable()) return arguments.values[0];
  const std::vector<Value>& values = arguments.values;
  Value like = commonType(context, std::array{values[0], values[2]}, std::array{arguments.spans[0], arguments.spans[2]},
                          "a table over {0} cannot be read at {1}");
  if (!like.usable()) return like;
  warnOfMixedFrequencies(context, std::array{values[0], values[2]}, std::array{arguments.spans[0], arguments.spans[2]},
                         Meeting::Compared);
  const UnitId unit = shownUnit(context, values[0]);
  context.at(call.span);
  Interpolation table(context, values[0], values[1], *outside);
  return elementwise(context, {values[2]}, call.span, values[1],
                     [&](std::span<const NodeId> x) { return table.checked(table.at(x[0], unit)); });
}

}  // namespace camc::calls
