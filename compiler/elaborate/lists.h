// Lists of numbers or booleans. A short list has a node for each element, which keeps small designs free of loops and
// so fit for vector code. A long one is a single formula of Context::position, so a chain of operations on it fuses
// into one loop and stores nothing.
#pragma once

#include "compiler/elaborate/context.h"

namespace camc::elaborate {

using NodeFunction = std::function<NodeId(std::span<const NodeId>)>;
using ValueFunction = std::function<Value(std::span<const Value>)>;

// Applies `function` element by element. The result has the sort and dimension of `like`.
Value elementwise(Context& context, std::vector<Value> operands, Span span, const Value& like,
                  const NodeFunction& function);
Value elementwise(Context& context, Op op, std::vector<Value> operands, Span span, const Value& like);

// The same for a function of whole values, which is given single ones.
Value mapElements(Context& context, std::vector<Value> operands, Span span, const ValueFunction& function);

// `spans` has one for each item, or one for all.
Value listOf(Context& context, const std::vector<Value>& items, std::span<const Span> spans);
Value longList(Context& context, NodeId element, NodeId length, const Value& like);
Value fromArray(Context& context, NodeId array, const Value& like);
Value asLong(Context& context, const Value& list);

NodeId lengthOf(Context& context, const Value& list);
NodeId arrayOf(Context& context, const Value& list);
// Takes out of a column of data the positive constants that it is only multiplied and divided by, and gives their
// product.
double takeOutScale(Context& context, Value& list);
// The elements of a long list where `keep`, a formula of the position too, holds.
NodeId collect(Context& context, const Value& list, NodeId keep);
// From 0, and not checked.
NodeId elementOf(Context& context, const Value& list, NodeId position);
// The elements one by one, if it is known how many there are and they are not too many.
std::optional<std::vector<Value>> itemsOf(Context& context, const Value& list);

// Has the open loops that `node` depends on written out instead, which may make it a constant. False if there are none.
bool askToUnroll(Context& context, NodeId node);

// By Sum, Product, Least or Greatest.
NodeId reduce(Context& context, Op op, const Value& list);
NodeId allOf(Context& context, const Value& conditions);

Value evaluateIndex(Context& context, const Expr& expr, const Scope* scope);

}  // namespace camc::elaborate
