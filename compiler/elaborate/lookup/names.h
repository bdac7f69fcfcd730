// What a name or a field stands for in a scope. These functions evaluate nothing and report nothing.
#pragma once

#include "compiler/elaborate/state/context.h"

namespace camc::lookup {

struct Found {
  state::Cell* cell = nullptr;
  Span declaration;
  state::Member* member = nullptr;  // null for a parameter, a local value or the variable of a `for`

  explicit operator bool() const { return cell != nullptr; }
};

// Empty if `member` is null.
Found foundMember(state::Member* member);

Found findName(state::Context& context, const std::string& name, const state::Scope* scope);

// The names of the values in scope, for "did you mean" and for editors. Some may be hidden, which findName tells.
std::vector<std::string> namesInScope(state::Context& context, const state::Scope* scope);

// The scope of a statement's formula, which does not see the name that the statement defines.
const state::Scope* scopeFor(state::Context& context, const state::Entry& entry);

// With `partsFirst`, as in the user's files, a part hides a field of its name. The instance must be expanded.
state::Member* findField(const state::Instance& instance, const std::string& name, bool partsFirst);

// Null if the instance's kind has none.
state::Declaration* findFunction(const state::Instance& instance, const std::string& name);

struct FoundFunction {
  state::Declaration* declaration = nullptr;
  const state::Instance* instance = nullptr;  // that it is called on, if it is a kind's
};

// What a bare call finds before any built-in or library function: the kind's own function, or else the user's file's.
FoundFunction findOwnFunction(const std::string& name, const state::Scope* scope);

// Every name that a bare call could use, for "did you mean" and for editors.
std::vector<std::string> functionsInScope(state::Context& context, const state::Scope* scope);

// The instance in whose kind's body `scope` lies, if any.
const state::Instance* instanceAround(const state::Scope* scope);

// What is private to a kind is seen only by the kinds and functions of its file, which may need to work together.
bool isVisible(const state::Declaration& function, const state::Scope* scope);
bool isVisible(const state::Member& field, const state::Scope* scope);

// Whether a statement of that name could not be parsed, which was reported then.
bool hasBrokenField(const state::Instance& instance, const std::string& name);

// A kind's own `dimension` of that name, or null. Where `use` lies in one of them, only those above it count.
const state::Statement* findDimension(const state::Instance& instance, const std::string& name, Span use = {});

}  // namespace camc::lookup
