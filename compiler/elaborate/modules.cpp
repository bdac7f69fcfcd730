#include "compiler/elaborate/modules.h"

#include <algorithm>
#include <filesystem>

#include "compiler/elaborate/instances.h"
#include "compiler/elaborate/limits.h"
#include "compiler/elaborate/members.h"
#include "compiler/elaborate/units.h"
#include "compiler/source/syntax/parse.h"

namespace camc::elaborate {
namespace {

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
    default: return std::nullopt;
  }
}

Declaration* declare(Context& context, Module& module, library::Namespace space, const Statement& statement) {
  Declaration& declaration = context.declarations.emplace_back(Declaration{&statement, &module});
  const std::string& name = statement.name().text;
  module[space][name] = &declaration;
  if (space == library::Namespace::Values) {
    declaration.member = newMember(context, module.prefix + name, nullptr, {&statement, module.scope});
    if (declaration.member->instance != nullptr) declaration.member->instance->reported = module.file != nullptr;
  } else if (statement.kind == StatementKind::Unit || statement.kind == StatementKind::Dimension) {
    Situation situation{.site = module.file != nullptr ? statement.span : Span()};
    declaration.cell = context.newCell(name, statement.name().span, situation, [&context, &declaration] {
      bool unit = declaration.statement->kind == StatementKind::Unit;
      return unit ? defineUnit(context, declaration) : defineDimension(context, declaration);
    });
  }
  return &declaration;
}

Module& newModule(Context& context, const syntax::File* file, std::string path) {
  Module& module = context.modules.emplace_back(Module{file, std::move(path)});
  Scope* scope = context.newScope(Scope::Kind::File, nullptr);
  scope->module = &module;
  module.scope = scope;
  return module;
}

std::string identityOf(const std::string& path) {
  std::error_code failure;
  std::filesystem::path real = std::filesystem::weakly_canonical(path, failure);
  return failure ? path : real.string();
}

class Loader {
 public:
  explicit Loader(Context& context) : context_(context) {}

  Module& load(FileId id, std::size_t depth) {
    auto file = std::make_shared<syntax::File>(syntax::parse(context_.sources, id, context_.diagnostics()));
    context_.model.files.push_back(file);
    Module& module = newModule(context_, file.get(), context_.sources.file(id).name);
    context_.model.pathsRead.push_back(module.path);
    loaded_[identityOf(module.path)] = &module;
    for (const Statement& statement : file->statements) {
      if (statement.kind != StatementKind::Use) continue;
      Module* used = use(module, *statement.label, depth + 1);
      if (used != nullptr && used != &module) uses_.push_back({&module, used, statement.label->span});
    }
    return module;
  }

  void declareAll() {
    std::set<std::string> paths;
    for (Module& module : context_.modules) {
      if (module.file != nullptr) declareOwn(module, paths);
    }
    for (const Use& use : uses_) bringIn(use);
  }

 private:
  struct Use {
    Module* user;
    Module* used;
    Span span;
  };

  Module* use(const Module& user, const syntax::Name& written, std::size_t depth) {
    std::string path = pathFrom(user, written.text);
    if (auto found = loaded_.find(identityOf(path)); found != loaded_.end()) return found->second;
    if (depth > maxUseDepth) {
      throw LimitPassed{
          error("use-too-deep", written.span, fmt::format("files use each other more than {} deep", maxUseDepth))
              .hint("let the design `use` the inner files itself")};
    }
    std::string why;
    std::optional<tables::Bytes> bytes = context_.options.readFile(path, why);
    if (!bytes) {
      // Without the file, each name in it would be reported as unknown too.
      throw LimitPassed{error("missing-file", written.span, fmt::format("cannot read `{}`: {}", path, why))
                            .hint("the path is relative to the file that this line is in")};
    }
    return &load(syntax::addSource(context_.sources, path, bytes->view, SourceOrigin::User, context_.diagnostics()),
                 depth);
  }

  void declareOwn(Module& module, std::set<std::string>& paths) {
    std::vector<std::string> names;
    for (const Statement& statement : module.file->statements) {
      if (namespaceOf(statement) == library::Namespace::Values) names.push_back(statement.name().text);
    }
    // Two files that do not see each other may both have a `steel`; their results must not share a path.
    bool clashes = std::ranges::any_of(
        names, [&](const std::string& name) { return !library::isPrivate(name) && paths.contains(name); });
    if (clashes) module.prefix = module.path + ":";
    paths.insert(names.begin(), names.end());
    for (const Statement& statement : module.file->statements) {
      std::optional<library::Namespace> space = namespaceOf(statement);
      if (!space) continue;
      if (Declaration* first = findOwn(module, *space, statement.name().text)) {
        if (statement.kind == StatementKind::Error || first->statement->kind == StatementKind::Error) continue;
        context_.fail(definedTwice(statement.name().text, statement.name().span, first->statement->name().span));
      } else {
        declare(context_, module, *space, statement);
      }
    }
  }

  void bringIn(const Use& use) {
    for (std::size_t space = 0; space < use.used->names.size(); ++space) {
      for (const auto& [name, declaration] : use.used->names[space]) {
        if (declaration->module != use.used || library::isPrivate(name)) continue;
        Declaration* present = use.user->names[space].try_emplace(name, declaration).first->second;
        if (present == declaration) continue;
        Span place = present->module == use.user ? present->statement->name().span : use.span;
        Diagnostic clash = error(
            "name-clash", place,
            fmt::format("`{}` is declared both in `{}` and in `{}`", name, present->module->path, use.used->path));
        context_.fail(clash.label(declaration->statement->name().span, "declared here too")
                          .hint("rename one of them, or start it with `_` to keep it to its file"));
      }
    }
  }

  Context& context_;
  std::map<std::string, Module*> loaded_;
  std::vector<Use> uses_;
};

}  // namespace

void loadModules(Context& context, FileId design) {
  context.model.library = std::make_shared<library::Library>(context.sources);
  newModule(context, nullptr, "");
  Loader loader(context);
  loader.load(design, 0);
  loader.declareAll();
}

Declaration* findOwn(Module& module, library::Namespace space, const std::string& name) {
  auto found = module[space].find(name);
  return found == module[space].end() ? nullptr : found->second;
}

Declaration* findDeclaration(Context& context, Module& module, library::Namespace space, const std::string& name) {
  if (Declaration* own = findOwn(module, space, name)) return own;
  Module& library = libraryOf(context);
  if (library::isPrivate(name) && &module != &library) return nullptr;
  if (Declaration* known = findOwn(library, space, name)) return known;
  const Statement* statement = context.model.library->find(space, name, context.diagnostics());
  return statement == nullptr || statement->path.empty() ? nullptr : declare(context, library, space, *statement);
}

std::vector<std::string> visibleNames(Context& context, Module& module, library::Namespace space) {
  std::vector<std::string> names;
  for (const auto& entry : module[space]) names.push_back(entry.first);
  for (const library::Library::Entry& entry : context.model.library->entries()) {
    if (entry.space == space && !library::isPrivate(entry.name)) names.push_back(entry.name);
  }
  return names;
}

std::string pathFrom(const Module& module, std::string written) {
  std::ranges::replace(written, '\\', '/');
  std::filesystem::path path = std::filesystem::path(module.path).parent_path() / written;
  // Tidying `a/..` away would be wrong where `a` is a link.
  return written.find("..") == std::string::npos ? path.lexically_normal().string() : path.string();
}

Diagnostic definedTwice(const std::string& name, Span second, Span first) {
  return error("defined-twice", second, fmt::format("`{}` is defined twice", name))
      .label(first, "first defined here")
      .hint("a design states facts, so each name has one value: remove one, or give it another name");
}

}  // namespace camc::elaborate
