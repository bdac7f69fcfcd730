#pragma once

#include "compiler/elaborate/context.h"

namespace camc::elaborate {

Value evaluate(Context& context, const Expr& expr, const Scope* scope);

// Whether it is just a number, a text, a truth or a list of them.
bool isLiteral(const Expr& expr);

const Expr& withoutBrackets(const Expr& expr);

// Each passes on the value if it is what `what` needs, and otherwise reports it.
Value expectNumber(Context& context, const Value& value, Span span, std::string_view what);
Value expectDimension(Context& context, Value value, DimensionId dimension, Span span, std::string_view what);
Value expectPlain(Context& context, Value value, Span span, std::string_view what);
Value expectBool(Context& context, const Value& value, Span span, std::string_view what);
Value expectText(Context& context, const Value& value, Span span, std::string_view what);
Value expectSingle(Context& context, Value value, Span span, std::string_view what);
// A single number that is known now. Nothing after an error.
std::optional<double> expectConstant(Context& context, const Value& value, Span span, std::string_view what);

}  // namespace camc::elaborate
