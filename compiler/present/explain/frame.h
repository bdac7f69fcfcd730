// What the names in a piece of text stand for, while a formula is rewritten.
#pragma once

#include <algorithm>
#include <map>

#include "compiler/model/model.h"

namespace camc::explain {

// The instance whose fields the names in a kind's text stand for.
struct Receiver {
  model::InstanceId instance = model::none;  // none outside a kind
  std::string name;                          // what the formula calls it, if it is not the formula's own instance
};

// What to substitute for the parameters and locals of a function that is being written out, and the variables of the
// `for`s that are open.
struct Frame {
  struct Meaning {
    const syntax::Expr* expr = nullptr;  // null for the variable of a `for`
    const Frame* frame = nullptr;
  };

  const Frame* parent = nullptr;
  std::map<std::string, Meaning> names;
  Receiver receiver;

  const Meaning* find(const std::string& name) const {
    auto found = names.find(name);
    return found != names.end() ? &found->second : parent != nullptr ? parent->find(name) : nullptr;
  }
};

// The `a` of `a.b.c`.
inline const syntax::Expr& rootOf(const syntax::Expr& expr) {
  return expr.kind == syntax::ExprKind::Field ? rootOf(expr.operands[0]) : expr;
}

// Whether the text has a `for` with one of these variables, and so cannot be written out inside their own `for`s.
inline bool rebinds(const syntax::Expr& expr, const std::vector<std::string>& variables) {
  if (expr.kind == syntax::ExprKind::For && std::ranges::count(variables, expr.name.text) > 0) return true;
  return std::ranges::any_of(expr.operands, [&](const syntax::Expr& operand) { return rebinds(operand, variables); });
}

inline bool rebinds(const syntax::Statement& statement, const std::vector<std::string>& variables) {
  return (statement.value && rebinds(*statement.value, variables)) ||
         std::ranges::any_of(statement.body, [&](const syntax::Statement& local) { return rebinds(local, variables); });
}

}  // namespace camc::explain
