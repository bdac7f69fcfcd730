// Values at a position that only running decides. A formula of a picked instance is worked out for each alternative,
// and the position selects among the results. For a table's rows it is worked out once, from lookups in the columns.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::expressions {

// The element of any list at `position`, which counts from 0 and is not checked.
state::Value pickFrom(state::Context& context, const state::Value& list, graph::NodeId position, Span span);

// The same for values of one type. One that is absent makes a fault where it is picked.
state::Value selectAmong(state::Context& context, std::vector<state::Value> values, graph::NodeId position, Span span);

// What `function` gives for the instance that a single picked value stands for.
state::Value ofPickedInstance(state::Context& context, const state::Value& picked, Span span,
                              const std::function<state::Value(state::Instance&)>& function);

// The checks and `where`s of the declared instances that `picked` chooses among then hold only for the chosen one.
void checkOnlyIfPicked(state::Context& context, const state::Value& picked);

// How many elements a list has, if no unknown, parameter or sample decides that.
std::optional<std::size_t> fixedLength(state::Context& context, const state::Value& list);

// The name of each text, instance or row in a list. One that only solving decides has its position instead, from 1.
std::vector<std::string> namesOfElements(state::Context& context, const state::Value& list);

// `value`, but a fault where `set` is false, because `input` is not set in what is picked.
state::Value unsetUnless(state::Context& context, state::Value value, graph::NodeId set, const std::string& input,
                         std::string message);

// False where `value` is a fault for that reason. `input` is told one of the inputs that may be lacking.
graph::NodeId whereSet(state::Context& context, const state::Value& value, std::string* input = nullptr);

}  // namespace camc::expressions
