#include "compiler/elaborate/state/scopes.h"

namespace camc::state {

Scope* Scopes::add(Scope::Kind kind, const Scope* parent) {
  return &scopes_.emplace_back(Scope{kind, parent, parent->module, parent->instance, parent->call, parent->inKind});
}

const Scope* Scopes::file(Module& module) { return &scopes_.emplace_back(Scope{.module = &module}); }

const Scope* Scopes::kindBody(Instance& instance, const Scope* parent) {
  Scope* scope = add(Scope::Kind::KindBody, parent);
  scope->instance = &instance;
  scope->inKind = true;
  return scope;
}

const Scope* Scopes::block(Instance& instance, NameSet visible, const Scope* parent) {
  Scope* scope = add(Scope::Kind::Block, parent);
  scope->instance = &instance;
  scope->visible = std::move(visible);
  return scope;
}

Scope* Scopes::call(const CallFrame& frame, const Scope* parent) {
  Scope* scope = add(Scope::Kind::Locals, parent);
  scope->call = &frames_.emplace_back(frame);
  return scope;
}

const Scope* Scopes::binding(const std::string& name, Cell* cell, const Scope* parent) {
  Scope* scope = add(Scope::Kind::Locals, parent);
  scope->locals[name] = cell;
  return scope;
}

const Scope* Scopes::hiding(const std::string& name, const Scope* parent) {
  Scope* scope = add(Scope::Kind::Hiding, parent);
  scope->hidden = name;
  return scope;
}

}  // namespace camc::state
