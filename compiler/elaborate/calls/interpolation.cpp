#include "compiler/elaborate/calls/interpolation.h"

#include <array>

#include "compiler/elaborate/calls/arguments.h"
#include "compiler/elaborate/expressions/lists.h"
#include "compiler/elaborate/typing/expectations.h"

namespace camc::calls {

using namespace state;
using namespace typing;
using namespace expressions;

namespace {

// Short lists are written out as a chain of `if`s, which vector code can run. Long ones are searched.
class Interpolation {
 public:
  Interpolation(Context& context, Value xs, Value ys)
      : context_(context), builder_(context.builder), xs_(std::move(xs)), ys_(std::move(ys)) {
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

  NodeId at(NodeId x) {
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
    NodeId inside =
        between(x, element(xArray_, low), element(xArray_, high), element(yArray_, low), element(yArray_, high));
    return builder_.make(Op::Select, {builder_.make(Op::Equal, {low, high}), element(yArray_, low), inside});
  }

 private:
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
  bool written_ = false;
  NodeId xArray_ = noNode;
  NodeId yArray_ = noNode;
  NodeId last_ = noNode;
  NodeId rising_ = noNode;
};

}  // namespace

Value callInterpolate(Context& context, const Expr& call, const Scope* scope) {
  NumberArguments arguments = numberArguments(context, call, scope, {{"xs"}, {"ys"}, {"x"}});
  if (!arguments.usable()) return arguments.values[0];
  const std::vector<Value>& values = arguments.values;
  Value like = commonType(context, std::array{values[0], values[2]}, std::array{arguments.spans[0], arguments.spans[2]},
                          "a table over {0} cannot be read at {1}");
  if (!like.usable()) return like;
  context.at(call.span);
  Interpolation table(context, values[0], values[1]);
  return elementwise(context, {values[2]}, call.span, values[1],
                     [&](std::span<const NodeId> x) { return table.checked(table.at(x[0])); });
}

}  // namespace camc::calls
