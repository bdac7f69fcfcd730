#include "compiler/elaborate/inspector.h"

#include "compiler/elaborate/calls/functions.h"
#include "compiler/elaborate/evaluate.h"
#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/lookup/files.h"
#include "compiler/elaborate/lookup/names.h"
#include "compiler/elaborate/lookup/rows.h"
#include "compiler/source/syntax/nesting.h"

namespace camc::elaborate {

using namespace state;
using library::Namespace;

namespace {

// A design that passes a limit gives whatever was found until then. Its diagnostics come from compiling it.
void untilLimit(const std::function<void()>& work) {
  try {
    work();
  } catch (const FatalError&) {
    return;
  } catch (const graph::GraphTooLarge&) {
    return;
  } catch (const model::ExponentTooLarge&) {
    return;
  }
}

bool holdsOffset(Span span, std::uint32_t offset) { return span.begin <= offset && offset < span.end; }

}  // namespace

class Inspector::Session {
 public:
  Session(Sources& sources, FileId design, std::uint32_t offset, const FileReader& readFile)
      : context_(sources, options_, recursion(), model_, ignored_), offset_(offset) {
    options_.readFile = [&](const std::string& path, std::string& why) {
      return readFile(path, why).value_or(tables::Bytes());
    };
    untilLimit([&] { lookup::loadModules(context_, design); });
    // No name depends on a table, and reading one may take long.
    options_.readFile = [](const std::string&, std::string&) { return std::optional<tables::Bytes>(); };
    scope_ = context_.symbols.design().scope;
    untilLimit([&] {
      for (const Statement* statement : syntax::nestingAt(model_.files.front()->statements, offset)) enter(*statement);
    });
  }

  const Model& model() const { return model_; }
  const Module& design() const { return context_.symbols.design(); }

  std::vector<std::string> candidates(Namespace space) {
    return space == Namespace::Values      ? lookup::namesInScope(context_, scope_)
           : space == Namespace::Functions ? lookup::functionsInScope(context_, scope_)
                                           : lookup::visibleNames(context_, *scope_->module, space);
  }

  const Statement* find(Namespace space, Path path) {
    if (space == Namespace::Values) return declarationOf(findValue(path));
    const Declaration* found = space == Namespace::Functions
                                   ? findFunction(path)
                                   : lookup::findDeclaration(context_, *scope_->module, space, path.back());
    return found != nullptr ? found->statement : nullptr;
  }

  bool isOfFile(const std::string& name) {
    const Member* member = lookup::findName(context_, name, scope_).member;
    return member != nullptr && member->owner == nullptr;
  }

  Declared membersOf(Path owner) {
    Declared members;
    const Instance* instance = instanceAt(owner);
    if (instance == nullptr) return members;
    for (const auto& [name, function] : instance->kind->functions) {
      if (lookup::isVisible(*function, scope_)) members[name] = function->statement;
    }
    for (const auto* fields : {&instance->fields, &instance->partsByName}) {
      for (const auto& entry : *fields) {
        if (const Member* field = visibleField(*instance, entry.first))
          members[entry.first] = field->declared.statement;
      }
    }
    return members;
  }

 private:
  // Moves `scope_` into a statement that lies around the place.
  void enter(const Statement& statement) {
    if (statement.kind == StatementKind::Kind) {
      if (const Instance* instance = standInFor(findKind(statement.name().text, scope_))) scope_ = instance->body;
    } else if (statement.kind == StatementKind::Instance &&
               !(statement.value && holdsOffset(statement.value->span, offset_))) {
      if (const Instance* instance = instanceFor(statement)) scope_ = instance->block;
    } else {
      if (statement.kind == StatementKind::Function) {
        enterFunction(statement);
      } else if (!statement.path.empty()) {
        scope_ = lookup::scopeFor(context_, {&statement, scope_});
      }
      if (statement.value) enterLoops(*statement.value);
      for (const syntax::Item& item : statement.items) enterLoops(item.value);
      for (const syntax::Condition& condition : statement.conditions) enterLoops(condition.test);
    }
  }

  void enterFunction(const Statement& function) {
    const Scope* outside = scope_;
    Declaration& declaration = context_.symbols.add(Declaration{&function, outside->module});
    scope_ = calls::scopeInside(context_, declaration, lookup::instanceAround(outside),
                                [this, outside](const Statement& parameter) {
                                  Instance* instance = standInFor(kindOf(parameter, outside));
                                  return instance != nullptr ? Value::of(instance) : Value();
                                });
    for (const auto* statements : {&function.parameters, &function.body}) {
      for (const Statement& local : *statements) {
        if (!local.path.empty()) locals_[local.name().span] = &local;
      }
    }
  }

  // The variable of a `for` over instances stands for the first of them.
  void enterLoops(const Expr& expr) {
    if (!holdsOffset(expr.span, offset_)) return;
    for (const Expr& clause : expr.operands) {
      if (clause.kind != ExprKind::For) continue;
      if (holdsOffset(clause.span, offset_)) break;
      const Expr& source = clause.operands[0];
      Cell* first = context_.cells.add("", clause.name.span, {}, [this, &source, scope = scope_] {
        Instance* example = lookup::exampleIn(context_, evaluate(context_, source, scope));
        return example != nullptr ? Value::of(example) : Value();
      });
      scope_ = context_.scopes.binding(clause.name.text, first, scope_);
      locals_[clause.name.span] =
          &context_.keep(Statement{.kind = StatementKind::Define, .span = clause.span, .path = {clause.name}});
    }
    for (const Expr& operand : expr.operands) enterLoops(operand);
  }

  Instance* expanded(Instance* instance) {
    return instance != nullptr && expand(context_, *instance) ? instance : nullptr;
  }

  // The instance that a statement declares. If its `like` is broken or its name is taken, a fresh one with its block.
  Instance* instanceFor(const Statement& statement) {
    const Member* member = lookup::findName(context_, statement.name().text, scope_).member;
    if (member != nullptr && member->declared.statement->span == statement.span &&
        expanded(member->instance) != nullptr)
      return member->instance;
    Statement alone = statement;
    alone.value.reset();
    Instance* fresh =
        lookup::newInstance(context_, statement.name().text, {&context_.keep(std::move(alone)), scope_}, nullptr);
    if (scope_->kind == Scope::Kind::Block) fresh->outer = scope_->instance;
    return expanded(fresh);
  }

  const Declaration* findKind(const std::string& name, const Scope* scope) {
    const Declaration* type = lookup::findDeclaration(context_, *scope->module, Namespace::Types, name);
    return type != nullptr && type->statement->kind == StatementKind::Kind ? type : nullptr;
  }

  // The kind that a declaration has as its type, or null.
  const Declaration* kindOf(const Statement& declared, const Scope* scope) {
    return declared.type && !declared.type->list ? findKind(declared.type->product.name.text, scope) : nullptr;
  }

  Instance* standInFor(const Declaration* kind) {
    return kind != nullptr ? expanded(&lookup::newStandIn(context_, *kind)) : nullptr;
  }

  Member* visibleField(const Instance& instance, const std::string& name) const {
    Member* field = lookup::findField(instance, name, true);
    return field != nullptr && lookup::isVisible(*field, scope_) ? field : nullptr;
  }

  lookup::Found findValue(Path path) {
    if (path.size() == 1) return lookup::findName(context_, path.front(), scope_);
    const Instance* owner = instanceAt(path.first(path.size() - 1));
    return lookup::foundMember(owner != nullptr ? visibleField(*owner, path.back()) : nullptr);
  }

  const Declaration* findFunction(Path path) {
    if (path.size() == 1) {
      // The library declares the built-in functions too, to document them.
      const Declaration* own = lookup::findOwnFunction(path.front(), scope_).declaration;
      return own != nullptr ? own
                            : lookup::findDeclaration(context_, *scope_->module, Namespace::Functions, path.front());
    }
    const Instance* owner = instanceAt(path.first(path.size() - 1));
    const Declaration* function = owner != nullptr ? lookup::findFunction(*owner, path.back()) : nullptr;
    return function != nullptr && lookup::isVisible(*function, scope_) ? function : nullptr;
  }

  const Statement* declarationOf(const lookup::Found& found) const {
    if (found.member != nullptr) return found.member->declared.statement;
    auto local = locals_.find(found.declaration);
    return local != locals_.end() ? local->second : nullptr;
  }

  // The instance that a path stands for. For an input that is not set, a stand-in of its kind.
  Instance* instanceAt(Path path) {
    Value value;
    for (std::size_t i = 0; i < path.size(); ++i) {
      // Each step is evaluated as `owner.name` would be, so that `self` and `outer` mean what they do in a formula.
      Expr step{.kind = ExprKind::Name, .span = here(), .name = {path[i], here()}};
      const Scope* scope = scope_;
      const Member* member =
          i == 0 ? lookup::findName(context_, path[i], scope).member : visibleField(*value.instance, path[i]);
      if (i > 0) {
        scope = context_.binding("owner", {}, value, scope);
        step.kind = ExprKind::Field;
        step.operands = {Expr{.kind = ExprKind::Name, .span = here(), .name = {"owner"}}};
      }
      value = evaluate(context_, step, scope);
      Instance* instance = value.isList() ? nullptr : lookup::exampleIn(context_, value);
      if (instance != nullptr) instance = expanded(instance);
      if (instance == nullptr && member != nullptr)
        instance = standInFor(kindOf(*member->declared.statement, member->declared.scope));
      if (instance == nullptr) return nullptr;
      value = Value::of(instance);
    }
    return value.instance;
  }

  Span here() const { return {design().id, offset_, offset_}; }

  Options options_;
  Model model_;
  Diagnostics ignored_;
  Context context_;
  std::uint32_t offset_;
  const Scope* scope_ = nullptr;
  std::map<Span, const Statement*> locals_;  // parameters, local values and loop variables, by the span of the name
};

Inspector::Inspector(Sources& sources, FileId design, std::uint32_t offset, const FileReader& readFile)
    : session_(std::make_unique<Session>(sources, design, offset, readFile)) {}

Inspector::~Inspector() = default;

const Model& Inspector::model() const { return session_->model(); }

std::string Inspector::pathOf(const Statement& use) const {
  return lookup::pathFrom(session_->design(), use.label->text);
}

Declared Inspector::visible(Namespace space) {
  Declared names;
  for (const std::string& name : session_->candidates(space)) {
    if (const Statement* statement = find(space, {&name, 1})) names[name] = statement;
  }
  return names;
}

Declared Inspector::locals() {
  Declared names = visible(Namespace::Values);
  std::erase_if(names, [this](const auto& entry) { return session_->isOfFile(entry.first); });
  return names;
}

Declared Inspector::membersOf(Path owner) {
  Declared members;
  untilLimit([&] { members = session_->membersOf(owner); });
  return members;
}

const Statement* Inspector::find(Namespace space, Path path) {
  const Statement* found = nullptr;
  if (!path.empty()) untilLimit([&] { found = session_->find(space, path); });
  return found;
}

}  // namespace camc::elaborate
