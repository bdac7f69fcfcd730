// Each `expect` passes a value on if it is what `what` needs. Otherwise it reports that, and gives an Error. An Error
// or an absent value passes without a message.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::typing {

state::Value expectNumber(state::Context& context, const state::Value& value, Span span, std::string_view what);
state::Value expectDimension(state::Context& context, state::Value value, model::DimensionId dimension, Span span,
                             std::string_view what);
state::Value expectPlain(state::Context& context, state::Value value, Span span, std::string_view what);
state::Value expectBool(state::Context& context, const state::Value& value, Span span, std::string_view what);
state::Value expectText(state::Context& context, const state::Value& value, Span span, std::string_view what);
state::Value expectSingle(state::Context& context, state::Value value, Span span, std::string_view what);

// A picked text or declared instance as the plain one, which must be known before solving. Any other value passes.
state::Value expectSettled(state::Context& context, const state::Value& value, Span span, std::string_view what);

// A single number that is known before solving. Nothing after an error.
std::optional<double> expectConstant(state::Context& context, const state::Value& value, Span span,
                                     std::string_view what);

// Outside a kind's body, an absent value is an error.
state::Value expectPresent(state::Context& context, state::Value value, const state::Scope* scope, Span span);

// Checks that `value` can be shown in `unit`; a bare 0 takes the unit's dimension. `none` after an error.
model::UnitId showIn(state::Context& context, state::Value& value, const syntax::Unit& unit, const state::Scope* scope,
                     Span valueSpan);

// A value without nodes, of the sort and dimension that all of `values` share, or an Error. In `complaint`, {0} and {1}
// stand for two that differ. `spans` has one for each value, or one for all. The error blames the odd one out.
// `witness` gives another value that should agree with these, and is asked only to tell which that is.
state::Value commonType(state::Context& context, std::span<const state::Value> values, std::span<const Span> spans,
                        const char* complaint, const std::function<state::Value()>& witness = nullptr);

}  // namespace camc::typing
