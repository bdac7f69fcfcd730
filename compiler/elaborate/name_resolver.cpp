#include "compiler/elaborate/name_resolver.h"

#include <algorithm>

#include "compiler/elaborate/evaluate.h"
#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/lookup/files.h"
#include "compiler/elaborate/lookup/names.h"
#include "compiler/elaborate/lookup/rows.h"
#include "compiler/elaborate/statements/settings.h"

namespace camc::elaborate {

using namespace state;
using library::Namespace;

namespace {

bool holds(Span span, Span place) {
  return span.file == place.file && span.begin <= place.begin && place.begin <= span.end;
}

const Statement* statementAt(const std::vector<Statement>& statements, Span place) {
  auto found = std::ranges::find_if(statements, [&](const Statement& each) { return holds(each.span, place); });
  return found == statements.end() ? nullptr : &*found;
}

// A design that passes a limit gets an empty answer.
template <typename Question>
auto withinLimits(Question question) {
  using Answer = decltype(question());
  try {
    return question();
  } catch (const FatalError&) {
    return Answer();
  } catch (const graph::GraphTooLarge&) {
    return Answer();
  } catch (const model::ExponentTooLarge&) {
    return Answer();
  }
}

FileReader neverFailing(FileReader readFile) {
  return [readFile = std::move(readFile)](const std::string& path, std::string& why) {
    return std::optional(readFile(path, why).value_or(tables::Bytes()));
  };
}

}  // namespace

class NameResolver::Search {
 public:
  Search(Sources& sources, FileId design, FileReader readFile)
      : options_{.readFile = neverFailing(std::move(readFile))},
        context_(sources, options_, recursion(), model_, ignored_) {
    withinLimits([&] {
      lookup::loadModules(context_, design);
      statements::routeSettings(context_);
    });
  }

  const Model& made() const { return model_; }

  Names visibleAt(Span place, Namespace space) {
    const Scope* scope = scopeAt(place);
    std::vector<std::string> candidates = space == Namespace::Values
                                              ? lookup::namesInScope(context_, scope)
                                              : lookup::visibleNames(context_, *scope->module, space);
    if (const Instance* around = space == Namespace::Functions ? lookup::instanceAround(scope) : nullptr) {
      for (const auto& function : around->kind->functions) candidates.push_back(function.first);
    }
    Names names;
    for (const std::string& name : candidates) {
      if (const Statement* statement = meaningOf(name, scope, space)) names[name] = statement;
    }
    return names;
  }

  Names membersOf(Path owner, Span place, Namespace space) {
    const Scope* scope = scopeAt(place);
    const Instance* instance = follow(owner, scope);
    Names names;
    if (instance != nullptr && space == Namespace::Functions) {
      for (const auto& [name, function] : instance->kind->functions) {
        if (lookup::isVisible(*function, scope)) names[name] = function->statement;
      }
    } else if (instance != nullptr && space == Namespace::Values) {
      for (const auto* members : {&instance->fields, &instance->partsByName}) {
        for (const auto& [name, member] : *members) {
          if (lookup::isVisible(*member, scope)) names[name] = member->declared.statement;
        }
      }
    }
    return names;
  }

  const Statement* resolve(Path path, Span place, Namespace space) {
    if (path.size() < 2) return path.empty() ? nullptr : meaningOf(path.front(), scopeAt(place), space);
    Names members = membersOf(path.first(path.size() - 1), place, space);
    auto found = members.find(path.back());
    return found == members.end() ? nullptr : found->second;
  }

 private:
  const Statement* meaningOf(const std::string& name, const Scope* scope, Namespace space) {
    if (space == Namespace::Values) return statementOf(lookup::findName(context_, name, scope));
    if (const Instance* kind = space == Namespace::Types ? lookup::instanceAround(scope) : nullptr) {
      if (const Statement* dimension = lookup::findDimension(*kind, name)) return dimension;
    }
    const Instance* around = space == Namespace::Functions ? lookup::instanceAround(scope) : nullptr;
    const Declaration* found = around != nullptr ? lookup::findFunction(*around, name) : nullptr;
    if (found == nullptr) found = lookup::findDeclaration(context_, *scope->module, space, name);
    return found != nullptr ? found->statement : nullptr;
  }

  const Statement* statementOf(const lookup::Found& found) const {
    if (found.member != nullptr) return found.member->declared.statement;
    auto local = locals_.find(found.cell);
    return local == locals_.end() ? nullptr : local->second;
  }

  // An expanded instance of the kind of that name, or null.
  Instance* standInFor(const std::string& name, const Scope* scope) {
    const Declaration* kind = lookup::findDeclaration(context_, *scope->module, Namespace::Types, name);
    if (kind == nullptr || kind->statement->kind != StatementKind::Kind) return nullptr;
    Instance*& instance = standIns_[kind];
    if (instance == nullptr) instance = &lookup::newStandIn(context_, *kind);
    return expand(context_, *instance) ? instance : nullptr;
  }

  // The expanded instance that a value holds. Failing that, one of the kind that its declaration names.
  Instance* instanceIn(const lookup::Found& found, const Scope* scope) {
    Value value = found ? context_.force(*found.cell) : Value();
    Instance* held = value.isList() ? nullptr : lookup::exampleIn(context_, value);
    if (held != nullptr && expand(context_, *held)) return held;
    const Statement* declared = statementOf(found);
    if (declared == nullptr) return nullptr;
    return standInFor(declared->type ? declared->type->product.name.text : declared->head.text,
                      found.member != nullptr ? found.member->declared.scope : scope);
  }

  Instance* follow(Path path, const Scope* scope) {
    Instance* instance = scope->instance;
    for (const std::string& name : path) {
      bool first = &name == &path.front();
      lookup::Found found = first ? lookup::findName(context_, name, scope)
                                  : lookup::foundMember(lookup::findField(*instance, name, true));
      if (found) {
        instance = instanceIn(found, scope);
      } else if (name == "outer" && instance != nullptr) {
        instance = instance->outer;
      } else if (name != "self" || !first) {
        instance = nullptr;
      }
      if (instance == nullptr) break;
    }
    return instance;
  }

  const Scope* scopeAt(Span place) {
    for (const Module* module : context_.symbols.files()) {
      if (module->id == place.file) return enter(statementAt(module->file->statements, place), module->scope, place);
    }
    for (const library::Library::Entry& entry : model_.library->entries()) {
      if (!holds(entry.span, place)) continue;
      return enter(model_.library->find(entry.space, entry.name, place.file),
                   context_.symbols.libraryFile(place.file).scope, place);
    }
    return context_.symbols.design().scope;
  }

  // The scope at `place`, which lies in `statement`, which stands in `scope`.
  const Scope* enter(const Statement* statement, const Scope* scope, Span place) {
    if (statement == nullptr) return scope;
    bool afterName = !statement->path.empty() && place.begin > statement->path.back().span.end;
    if (afterName && statement->kind == StatementKind::Kind) {
      if (const Instance* instance = standInFor(statement->name().text, scope)) scope = instance->body;
    } else if (afterName && statement->kind == StatementKind::Instance) {
      if (statement->value && holds(statement->value->span, place)) return scope;  // after `like`
      if (Instance* instance = instanceIn(lookup::findName(context_, statement->name().text, scope), scope))
        scope = context_.scopes.block(*instance, instance->block->visible, scope);
    } else if (afterName && statement->kind == StatementKind::Function) {
      scope = functionScope(*statement, scope);
    } else if (afterName && statement->value && holds(statement->value->span, place)) {
      scope = lookup::scopeFor(context_, {statement, scope});
    }
    if (statement->value) scope = enterLoops(*statement->value, scope, place);
    for (const syntax::Item& item : statement->items) scope = enterLoops(item.value, scope, place);
    return enter(statementAt(statement->body, place), scope, place);
  }

  const Scope* functionScope(const Statement& function, const Scope* parent) {
    Scope* scope = context_.scopes.call({&function}, parent);
    for (const std::vector<Statement>* statements : {&function.parameters, &function.body}) {
      for (const Statement& local : *statements) {
        if (local.path.empty()) continue;
        Cell* cell = context_.cells.addKnown(local.name().span, {});
        scope->locals.try_emplace(local.name().text, cell);
        locals_[cell] = &local;
      }
    }
    return scope;
  }

  // The variable of a `for` over instances stands for the first of them.
  const Scope* enterLoops(const Expr& expr, const Scope* scope, Span place) {
    if (!holds(expr.span, place)) return scope;
    for (const Expr& clause : expr.operands) {
      if (clause.kind != ExprKind::For) continue;
      if (holds(clause.span, place)) break;
      Value source = context_.speculate([&] { return evaluate(context_, clause.operands[0], scope); });
      Instance* example = lookup::exampleIn(context_, source);
      scope = context_.binding(clause.name.text, clause.name.span, example != nullptr ? Value::of(example) : Value(),
                               scope);
    }
    for (const Expr& operand : expr.operands) scope = enterLoops(operand, scope, place);
    return scope;
  }

  Options options_;
  Model model_;
  Diagnostics ignored_;
  Context context_;
  std::map<const Declaration*, Instance*> standIns_;
  std::map<const Cell*, const Statement*> locals_;  // the parameters and local values of functions
};

NameResolver::NameResolver(Sources& sources, FileId design, FileReader readFile)
    : search_(std::make_unique<Search>(sources, design, std::move(readFile))) {}

NameResolver::~NameResolver() = default;

const std::vector<std::shared_ptr<const syntax::File>>& NameResolver::files() const { return search_->made().files; }

library::Library& NameResolver::library() { return *search_->made().library; }

NameResolver::Names NameResolver::visibleAt(Span place, Namespace space) {
  return withinLimits([&] { return search_->visibleAt(place, space); });
}

NameResolver::Names NameResolver::membersOf(Path owner, Span place, Namespace space) {
  return withinLimits([&] { return search_->membersOf(owner, place, space); });
}

const Statement* NameResolver::resolve(Path path, Span place, Namespace space) {
  return withinLimits([&] { return search_->resolve(path, place, space); });
}

}  // namespace camc::elaborate
