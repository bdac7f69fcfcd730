// Lists of numbers or booleans. A short list has a node for each element, which keeps small designs free of loops, and
// so fit for vector code. A long list is a single formula of Loops::position, so a chain of operations on it becomes
// one loop and stores nothing.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::expressions {

using NodeFunction = std::function<graph::NodeId(std::span<const graph::NodeId>)>;
using ValueFunction = std::function<state::Value(std::span<const state::Value>)>;

// Applies a function or an operation element by element. The result has the sort and dimension of `like`.
state::Value elementwise(state::Context& context, std::vector<state::Value> operands, Span span,
                         const state::Value& like, const NodeFunction& function);
state::Value elementwise(state::Context& context, graph::Op op, std::vector<state::Value> operands, Span span,
                         const state::Value& like);

// The same for a function of whole values, which is given single ones.
state::Value mapElements(state::Context& context, std::vector<state::Value> operands, Span span,
                         const ValueFunction& function);

// `spans` has one for each item, or one for all.
state::Value listOf(state::Context& context, const std::vector<state::Value>& items, std::span<const Span> spans);

// From a formula of the position. It is short after all if its length is a small constant.
state::Value longList(state::Context& context, graph::NodeId element, graph::NodeId length, const state::Value& like);

// An array is a node that holds a whole list in memory.
state::Value fromArray(state::Context& context, graph::NodeId array, const state::Value& like);

graph::NodeId arrayOf(state::Context& context, const state::Value& list);
state::Value asLong(state::Context& context, const state::Value& list);
graph::NodeId lengthOf(state::Context& context, const state::Value& list);

// An array of the elements of a long list for which `keep`, a formula of the position too, holds.
graph::NodeId collect(state::Context& context, const state::Value& list, graph::NodeId keep);

// If `list` is a column of data times positive constants, makes it the bare column and gives their product. Otherwise
// 1.
double takeOutScale(state::Context& context, state::Value& list);

// `position` counts from 0, and is not checked.
graph::NodeId elementOf(state::Context& context, const state::Value& list, graph::NodeId position);

// The elements one by one, if it is known how many there are and they are not too many.
std::optional<std::vector<state::Value>> itemsOf(state::Context& context, const state::Value& list);

// By Sum, Product, Least or Greatest.
graph::NodeId reduce(state::Context& context, graph::Op op, const state::Value& list);

graph::NodeId allOf(state::Context& context, const state::Value& conditions);

}  // namespace camc::expressions
