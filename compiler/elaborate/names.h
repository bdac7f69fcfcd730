// What a name or a field stands for in a scope.
#pragma once

#include "compiler/elaborate/context.h"

namespace camc::elaborate {

struct Found {
  Cell* cell = nullptr;
  Span declaration;
  Member* member = nullptr;

  explicit operator bool() const { return cell != nullptr; }
};

// Evaluates nothing and reports nothing.
Found findName(Context& context, const std::string& name, const Scope* scope);
// In the user's files a part hides a field of its name. The instance must be expanded.
Member* findField(const Instance& instance, const std::string& name, bool partsFirst);

// A kind's private field is seen only by the kinds and functions of its file, which may need to work together.
bool isVisible(const Member& field, const Scope* scope);
bool isVisible(const Declaration& function, const Scope* scope);

// The instance whose kind's body `scope` lies in, if any.
const Instance* instanceAround(const Scope* scope);
Declaration* findFunction(const Instance& instance, const std::string& name);
// Whether a statement of that name could not be parsed, which was reported then.
bool hasBrokenField(const Instance& instance, const std::string& name);

// Each reports a field, or a call of a kind's function, that its owner does not have.
Value notAnInstance(Context& context, const Value& owner, const Expr& expr);
Value missingField(Context& context, const Instance& instance, const Expr& expr, const Scope* scope);

// `before` is the operand that the name multiplies or divides, if any; it makes for a better hint.
Value evaluateName(Context& context, const Expr& expr, const Scope* scope, const Expr* before = nullptr);
Value evaluateField(Context& context, const Expr& expr, const Scope* scope);

// Whether the input that `expr` names is set, or the result can be worked out.
Value isGiven(Context& context, const Expr& expr, const Scope* scope);

Diagnostic unknownField(Context& context, const Instance& instance, const syntax::Name& name);

// Outside a kind's body an absent value is an error.
Value need(Context& context, Value value, const Scope* scope, Span span);

}  // namespace camc::elaborate
