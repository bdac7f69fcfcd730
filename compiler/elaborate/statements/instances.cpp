#include "compiler/elaborate/statements/instances.h"

#include "compiler/elaborate/calls/correlations.h"
#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/lookup/names.h"
#include "compiler/elaborate/lookup/placement.h"
#include "compiler/elaborate/lookup/unknown_names.h"
#include "compiler/elaborate/statements/paths.h"
#include "compiler/elaborate/statements/rates.h"
#include "compiler/elaborate/typing/display.h"
#include "compiler/elaborate/typing/expectations.h"

namespace camc::statements {

using namespace state;
using namespace lookup;
using namespace typing;

namespace {

// Two statements with the same key set the same thing, so one replaces the other. The key is empty for a statement
// that replaces nothing, such as a check without a label.
std::string keyOf(const Entry& entry) {
  const Statement& statement = *entry.statement;
  if (statement.kind == StatementKind::Check || statement.kind == StatementKind::Require)
    return statement.label ? '"' + statement.label->text : "";
  std::string key;
  for (std::size_t i = entry.depth; i < statement.path.size(); ++i)
    key += (key.empty() ? "" : ".") + statement.path[i].text;
  return statement.kind == StatementKind::Rate ? key + "'" : key;
}

class InstanceExpansion {
 public:
  InstanceExpansion(Context& context, Instance& instance)
      : context_(context), instance_(instance), statement_(*instance.origin.statement) {}

  bool run() {
    Declaration* kind = findKind();
    if (kind == nullptr) return false;
    Instance* source = statement_.value ? findSource(*kind) : nullptr;
    if ((statement_.value && source == nullptr) || context_.cells.abandoned()) return false;
    instance_.kind = kind;
    kind->used = true;
    if (source != nullptr) copyFrom(*source);
    addOwn(source);
    for (const Entry& entry : instance_.incoming) merge(entry);
    std::erase_if(instance_.entries, [](const Entry& entry) { return entry.statement == nullptr; });
    instance_.id = static_cast<InstanceId>(context_.model.instances.size());
    context_.model.instances.push_back(
        {instance_.path, &statement_, kind->statement, instance_.outer != nullptr ? instance_.outer->id : none});
    declareFields();
    declareParts();
    for (const Entry& entry : instance_.entries) handOver(entry);
    if (!instance_.standIn) listCorrelations();
    return true;
  }

 private:
  Declaration* findKind() {
    const syntax::Name& name = statement_.head;
    Module& module = *instance_.origin.scope->module;
    Declaration* kind = findDeclaration(context_, module, library::Namespace::Types, name.text);
    if (kind != nullptr && kind->statement->kind == StatementKind::Kind) {
      context_.link(name.span, kind->statement->name().span);
      return kind;
    }
    Declaration* broken = findOwn(module, library::Namespace::Values, name.text);
    if (broken != nullptr && broken->statement->kind == StatementKind::Error) return nullptr;
    Diagnostic unknown = error("unknown-kind", name.span, fmt::format("there is no kind `{}`", name.text));
    if (!suggest(unknown, name, visibleNames(context_, module, library::Namespace::Types))) {
      unknown.hint(
          fmt::format("`camc doc` lists the library's kinds; your own is declared with `kind {} {{ … }}`", name.text));
    }
    context_.fail(unknown);
    return nullptr;
  }

  Instance* findSource(const Declaration& kind) {
    const Expr& like = *statement_.value;
    Value source = evaluate(context_, like, context_.scopes.hiding(instance_.name(), instance_.origin.scope));
    source = expectPresent(context_, source, instance_.origin.scope->module->scope, like.span);
    source = expectSettled(context_, source, like.span, "what follows `like`");
    if (!source.usable() || (source.sort == Sort::Instance && !expand(context_, *source.instance))) return nullptr;
    if (source.sort == Sort::Instance && source.instance->kind == &kind) return source.instance;
    context_.fail(
        error("wrong-type", like.span,
              fmt::format("{} cannot be like {}", withArticle(statement_.head.text), describe(context_, source)))
            .hint("`like` copies an instance of the same kind"));
    return nullptr;
  }

  // A copied formula sees the names that it saw before, but in this instance.
  void copyFrom(const Instance& source) {
    instance_.cells = source.cells;
    std::map<const Scope*, const Scope*> moved;
    for (Entry entry : source.entries) {
      if (entry.scope->kind == Scope::Kind::Block && entry.scope->instance == &source) {
        const Scope*& scope = moved[entry.scope];
        if (scope == nullptr) scope = context_.scopes.block(instance_, entry.scope->visible, entry.scope->parent);
        entry.scope = scope;
      }
      entry.generation += instance_.origin.generation + 1;
      merge(entry);
    }
  }

  void addOwn(const Instance* source) {
    auto written = source != nullptr ? std::make_shared<std::set<std::string>>(*source->block->visible)
                                     : std::make_shared<std::set<std::string>>();
    instance_.block = context_.scopes.block(instance_, written, instance_.origin.scope);
    for (const Statement& statement : statement_.body) {
      if (!isInPlace(context_, statement, Place::Instance)) continue;
      if (statement.path.size() == 1) written->insert(statement.name().text);
      merge({&statement, instance_.block, 0, instance_.origin.generation});
    }
  }

  void merge(const Entry& entry) {
    context_.spend(statement_.span);
    std::vector<Entry>& entries = instance_.entries;
    std::string key = keyOf(entry);
    auto [place, added] = key.empty() ? std::pair(places_.end(), true) : places_.try_emplace(key, entries.size());
    if (added) return entries.push_back(entry);
    Entry& older = entries[place->second];
    bool labelled = entry.statement->path.empty();
    if (older.statement != nullptr && older.generation == entry.generation && !entry.overrides) {
      if (labelled) return entries.push_back(entry);
      bool broken = entry.statement->kind == StatementKind::Error || older.statement->kind == StatementKind::Error;
      if (!broken)
        context_.fail(definedTwice(instance_.path + "." + key, entry.statement->path.back().span,
                                   older.statement->path.back().span));
      return;
    }
    older = entry;
    // A part that is declared anew loses the copied settings that reached into the old one.
    for (auto inner = places_.lower_bound(key + "."); inner != places_.end() && inner->first.starts_with(key + ".");
         ++inner) {
      if (entries[inner->second].generation > entry.generation) entries[inner->second].statement = nullptr;
    }
  }

  void declareFields() {
    const Scope* body = context_.scopes.kindBody(instance_, instance_.kind->module->scope);
    instance_.body = body;
    const std::vector<Statement>& statements = instance_.kind->statement->body;
    std::size_t generation = instance_.origin.generation + 1;
    for (const Statement& statement : statements) {
      context_.spend(statement_.span);
      if (!isInPlace(context_, statement, Place::Kind) || statement.path.empty() ||
          statement.kind == StatementKind::Rate)
        continue;
      if (statement.kind == StatementKind::Function) {
        declareFunction(statement);
        continue;
      }
      const syntax::Name& name = statement.name();
      if (statement.kind == StatementKind::Dimension) {
        const Statement* first = findDimension(instance_, name.text);
        if (first != &statement) context_.fail(definedTwice(name.text, name.span, first->name().span));
        continue;
      }
      Member*& field = instance_.fields[name.text];
      if (field == nullptr) {
        field = newMember(context_, instance_.path + "." + name.text, &instance_, {&statement, body, 0, generation});
      } else if (statement.kind != StatementKind::Error) {
        context_.fail(definedTwice(name.text, name.span, field->name().span));
      }
    }
    for (const Statement& statement : statements) {
      if (statement.kind != StatementKind::Rate || statement.path.size() != 1) continue;
      auto state = instance_.fields.find(statement.name().text);
      if (state == instance_.fields.end()) context_.fail(rateWithoutStart(statement.name()));
      if (state != instance_.fields.end()) deliver(context_, *state->second, {&statement, body, 0, generation});
    }
  }

  // All instances of a kind share its functions, so only the first declares them.
  void declareFunction(const Statement& statement) {
    const syntax::Name& name = statement.name();
    Declaration*& function = instance_.kind->functions[name.text];
    if (function == nullptr) {
      function = &context_.symbols.add(
          Declaration{.statement = &statement, .module = instance_.kind->module, .example = &instance_});
    } else if (function->statement != &statement) {
      context_.fail(definedTwice(name.text, name.span, function->statement->name().span));
    }
  }

  void listCorrelations() {
    for (const Statement& statement : instance_.kind->statement->body)
      calls::listCorrelation(context_, statement, instance_.body);
    for (const Entry& entry : instance_.entries) calls::listCorrelation(context_, *entry.statement, entry.scope);
  }

  void declareParts() {
    for (const Entry& entry : instance_.entries) {
      if (entry.statement->kind != StatementKind::Instance) continue;
      Member* part = newMember(context_, instance_.path + "." + entry.name().text, &instance_, entry);
      part->instance->outer = &instance_;
      instance_.parts.push_back(part);
      instance_.partsByName[entry.name().text] = part;
    }
  }

  void handOver(const Entry& entry) {
    if (entry.statement->path.empty() || entry.statement->kind == StatementKind::Instance) return;
    const syntax::Name& name = entry.name();
    Member* member = findField(instance_, name.text, true);
    if (member != nullptr && isVisible(*member, entry.scope)) {
      context_.link(name.span, member->name().span);
      deliver(context_, *member, entry);
    } else if (entry.statement->kind != StatementKind::Error) {
      context_.fail(unknownField(context_, instance_, name));
      instance_.misspelt = true;
    }
  }

  Context& context_;
  Instance& instance_;
  const Statement& statement_;
  std::map<std::string, std::size_t> places_;
};

}  // namespace

Value defineInstance(Context& context, Instance& instance) {
  return InstanceExpansion(context, instance).run() ? Value::of(&instance) : Value();
}

}  // namespace camc::statements
