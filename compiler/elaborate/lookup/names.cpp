#include "compiler/elaborate/lookup/names.h"

#include "compiler/elaborate/lookup/declarations.h"

namespace camc::lookup {

using namespace state;

namespace {

Found findInFrame(Context& context, const std::string& name, const Scope& frame) {
  switch (frame.kind) {
    case Scope::Kind::Locals: {
      auto local = frame.locals.find(name);
      return local == frame.locals.end() ? Found() : Found{local->second, local->second->span};
    }
    case Scope::Kind::KindBody: {
      auto field = frame.instance->fields.find(name);
      return field == frame.instance->fields.end() ? Found() : foundMember(field->second);
    }
    case Scope::Kind::Block:
      return frame.visible->contains(name) ? foundMember(findField(*frame.instance, name, true)) : Found();
    case Scope::Kind::File: {
      Declaration* declaration = findDeclaration(context, *frame.module, library::Namespace::Values, name);
      return declaration == nullptr ? Found() : foundMember(declaration->member);
    }
    case Scope::Kind::Hiding: break;
  }
  return {};
}

}  // namespace

Found foundMember(Member* member) {
  return member == nullptr ? Found() : Found{member->cell, member->name().span, member};
}

Found findName(Context& context, const std::string& name, const Scope* scope) {
  for (const Scope* frame = scope; frame != nullptr; frame = frame->parent) {
    if (frame->kind == Scope::Kind::Hiding && frame->hidden == name) {
      frame = frame->parent;
    } else if (Found found = findInFrame(context, name, *frame)) {
      return found;
    }
  }
  return {};
}

std::vector<std::string> namesInScope(Context& context, const Scope* scope) {
  std::vector<std::string> names = visibleNames(context, *scope->module, library::Namespace::Values);
  names.insert(names.end(), {"pi", "infinity", "true", "false"});
  for (const Scope* frame = scope; frame != nullptr; frame = frame->parent) {
    for (const auto& local : frame->locals) names.push_back(local.first);
    if (frame->visible) names.insert(names.end(), frame->visible->begin(), frame->visible->end());
    if (frame->kind != Scope::Kind::KindBody) continue;
    for (const auto& field : frame->instance->fields) names.push_back(field.first);
  }
  return names;
}

const Scope* scopeFor(Context& context, const Entry& entry) {
  const std::string& name = entry.statement->name().text;
  bool hides = entry.scope->kind == Scope::Kind::Block ||
               (entry.scope->kind == Scope::Kind::KindBody && findName(context, name, entry.scope->parent));
  return hides && entry.statement->path.size() == 1 ? context.scopes.hiding(name, entry.scope) : entry.scope;
}

Member* findField(const Instance& instance, const std::string& name, bool partsFirst) {
  auto field = instance.fields.find(name);
  if (field != instance.fields.end() && !partsFirst) return field->second;
  if (auto part = instance.partsByName.find(name); part != instance.partsByName.end()) return part->second;
  return field == instance.fields.end() ? nullptr : field->second;
}

const Statement* findDimension(const Instance& instance, const std::string& name, Span use) {
  for (const Statement& statement : instance.kind->statement->body) {
    if (statement.kind != StatementKind::Dimension || !statement.type || statement.path.empty()) continue;
    const Span span = statement.span;
    if (span.file == use.file && span.begin <= use.begin && use.begin < span.end) break;
    if (statement.name().text == name) return &statement;
  }
  return nullptr;
}

Declaration* findFunction(const Instance& instance, const std::string& name) {
  auto found = instance.kind->functions.find(name);
  return found == instance.kind->functions.end() ? nullptr : found->second;
}

FoundFunction findOwnFunction(const std::string& name, const Scope* scope) {
  if (const Instance* around = instanceAround(scope)) {
    if (Declaration* function = findFunction(*around, name)) return {function, around};
  }
  if (scope->module->isLibrary()) return {};
  return {findOwn(*scope->module, library::Namespace::Functions, name)};
}

std::vector<std::string> functionsInScope(Context& context, const Scope* scope) {
  std::vector<std::string> names = visibleNames(context, *scope->module, library::Namespace::Functions);
  if (const Instance* around = instanceAround(scope)) {
    for (const auto& function : around->kind->functions) names.push_back(function.first);
  }
  return names;
}

const Instance* instanceAround(const Scope* scope) {
  if (!scope->inKind) return nullptr;
  while (scope->kind != Scope::Kind::KindBody) scope = scope->parent;
  return scope->instance;
}

bool isVisible(const Declaration& function, const Scope* scope) {
  if (!library::isPrivate(function.statement->name().text)) return true;
  return function.module == scope->module && (scope->inKind || scope->call != nullptr);
}

bool isVisible(const Member& field, const Scope* scope) {
  if (!library::isPrivate(field.name().text)) return true;
  const Scope* home = field.declared.scope;
  return home->module == scope->module && (!home->inKind || scope->inKind || scope->call != nullptr);
}

bool hasBrokenField(const Instance& instance, const std::string& name) {
  auto field = instance.fields.find(name);
  return field != instance.fields.end() && field->second->declared.statement->kind == StatementKind::Error;
}

}  // namespace camc::lookup
