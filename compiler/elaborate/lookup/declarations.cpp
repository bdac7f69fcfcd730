#include "compiler/elaborate/lookup/declarations.h"

#include "compiler/elaborate/state/limits.h"

namespace camc::lookup {

using namespace state;

Instance* newInstance(Context& context, std::string path, const Entry& origin, Instance* owner, const Row* row) {
  Span name = origin.statement->name().span;
  Span site = !context.inLibrary(name) ? name : owner != nullptr ? owner->site : context.situation().site;
  const Row* around = owner != nullptr ? owner->row : row;
  if (around != nullptr) {
    ++context.picks.rowInstances;
  } else if (context.symbols.instances().size() - context.picks.rowInstances >= maxInstances) {
    throw FatalError{
        error("too-many-instances", site, fmt::format("a design may have at most {} instances", maxInstances))
            .hint("use lists for many like things, or a sweep for many variants")};
  }
  if (owner != nullptr && owner->depth + 1 >= maxInstanceDepth) {
    throw FatalError{
        error("instances-too-deep", site,
              fmt::format("instances lie more than {} deep inside each other", maxInstanceDepth))
            .hint("a kind cannot hold an instance of itself, nor can a part be `like` an instance around it")};
  }
  Instance& instance = context.symbols.add(
      Instance{.path = std::move(path), .origin = origin, .site = site, .row = around, .cells = row});
  if (owner != nullptr) {
    instance.depth = owner->depth + 1;
    instance.reported = owner->reported && !(context.inLibrary(name) && library::isPrivate(instance.name()));
  }
  instance.expansion = context.cells.add(instance.path, name, {.site = site}, [&context, &instance] {
    return context.recursion.defineInstance(context, instance);
  });
  return &instance;
}

Instance& newStandIn(Context& context, const Declaration& kind) {
  const Statement& declared = *kind.statement;
  const Statement& statement = context.keep(Statement{
      .kind = StatementKind::Instance, .span = declared.span, .head = declared.name(), .path = declared.path});
  Instance& instance = *newInstance(context, declared.name().text, {&statement, kind.module->scope}, nullptr);
  instance.standIn = true;
  instance.reported = false;
  return instance;
}

Member* newMember(Context& context, std::string path, Instance* owner, const Entry& declared) {
  Member& member = context.symbols.add(Member{std::move(path), owner, declared});
  if (declared.statement->kind == StatementKind::Instance)
    member.instance = newInstance(context, member.path, declared, owner);
  member.cell = context.cells.add(member.path, declared.statement->span, {}, [&context, &member] {
    return member.instance != nullptr ? Value::of(member.instance) : context.recursion.defineMember(context, member);
  });
  return &member;
}

Span siteOf(Context& context, const Member& member) {
  const Statement& source = *member.source().statement;
  bool ofDesign = member.owner == nullptr || &source != member.declared.statement;
  if (ofDesign && !context.inLibrary(source.span)) return source.span;
  return member.owner != nullptr ? member.owner->site : context.situation().site;
}

std::optional<library::Namespace> namespaceOf(const Statement& statement) {
  if (statement.path.size() != 1) return std::nullopt;
  switch (statement.kind) {
    case StatementKind::Error:
    case StatementKind::Define:
    case StatementKind::Random:
    case StatementKind::Input:
    case StatementKind::Instance: return library::Namespace::Values;
    case StatementKind::Function:
    case StatementKind::Native: return library::Namespace::Functions;
    case StatementKind::Kind:
    case StatementKind::Dimension: return library::Namespace::Types;
    case StatementKind::Unit: return library::Namespace::Units;
    case StatementKind::Rate:
    case StatementKind::Where:
    case StatementKind::Require:
    case StatementKind::Check:
    case StatementKind::Minimize:
    case StatementKind::Maximize:
    case StatementKind::Show:
    case StatementKind::Use:
    case StatementKind::Sweep:
    case StatementKind::Vary:
    case StatementKind::Plot:
    case StatementKind::Mark: break;
  }
  return std::nullopt;
}

Declaration* declare(Context& context, Module& module, library::Namespace space, const Statement& statement) {
  Declaration& declaration = context.symbols.add(Declaration{&statement, &module});
  const std::string& name = statement.name().text;
  (module.isLibrary() && !library::isPrivate(name) ? context.symbols.library() : module)[space][name] = &declaration;
  if (space == library::Namespace::Values) {
    declaration.member = newMember(context, module.prefix + name, nullptr, {&statement, module.scope});
    if (declaration.member->instance != nullptr) declaration.member->instance->reported = !module.isLibrary();
  } else if (statement.kind == StatementKind::Unit || statement.kind == StatementKind::Dimension) {
    Situation situation{.site = !module.isLibrary() ? statement.span : Span()};
    declaration.cell = context.cells.add(name, statement.name().span, situation, [&context, &declaration] {
      return context.recursion.defineUnitOrDimension(context, declaration);
    });
  }
  return &declaration;
}

Declaration* findOwn(Module& module, library::Namespace space, const std::string& name) {
  auto found = module[space].find(name);
  return found == module[space].end() ? nullptr : found->second;
}

Declaration* findDeclaration(Context& context, Module& module, library::Namespace space, const std::string& name) {
  if (Declaration* own = findOwn(module, space, name)) return own;
  if (Declaration* known = findOwn(context.symbols.library(), space, name)) return known;
  const Statement* statement = context.model.library->find(space, name, module.id);
  if (statement == nullptr || statement->path.empty()) return nullptr;
  return declare(context, context.symbols.libraryFile(statement->span.file), space, *statement);
}

std::vector<std::string> visibleNames(Context& context, Module& module, library::Namespace space) {
  std::vector<std::string> names;
  for (const auto& entry : module[space]) names.push_back(entry.first);
  for (const library::Library::Entry& entry : context.model.library->entries()) {
    if (entry.space == space && !library::isPrivate(entry.name)) names.push_back(entry.name);
  }
  return names;
}

Diagnostic definedTwice(const std::string& name, Span second, Span first) {
  return error("defined-twice", second, fmt::format("`{}` is defined twice", name))
      .label(first, "first defined here")
      .hint("a design states facts, so each name has one value: remove one, or give it another name");
}

}  // namespace camc::lookup
