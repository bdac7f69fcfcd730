// Calls. A function is expanded anew at each call, with arguments that are worked out only if it uses them.
#pragma once

#include "compiler/elaborate/context.h"

namespace camc::elaborate {

Value evaluateCall(Context& context, const Expr& call, const Scope* scope);
// `lobe.height_at(30 deg)`.
Value evaluateFieldCall(Context& context, const Expr& call, const Scope* scope);

// What stands between the brackets.
inline std::span<const Expr> argumentsOf(const Expr& call) {
  return std::span(call.operands).subspan(call.kind == ExprKind::FieldCall ? 1 : 0);
}

// Reads a function that nothing calls, for its mistakes.
void tryFunction(Context& context, Declaration& function);

struct Parameter {
  std::string name;
  bool optional = false;
};

// The expression for each parameter, or null for an optional one that is left out. Nothing after an error.
std::optional<std::vector<const Expr*>> matchArguments(Context& context, const Expr& call,
                                                       const std::vector<Parameter>& parameters);

}  // namespace camc::elaborate
